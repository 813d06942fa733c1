package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.Planner;
import dev.cover.Roadmap;
import dev.cover.Status;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A link goes unchecked only against its neighbour, or with a warning. */
class UncheckedLinksTest {
  private static final String IN_THE_WAY = "0.45 0 0.22";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"floor, mast", "mast, mast", "flange, flange", "floor, floor", "mast, floor"})
  void whatIsBoltedBesideAJointIsAvoided(String boltedTo, String carrier) throws IOException {
    Scene scene = crane(IN_THE_WAY, boltedTo, carrier);
    CollisionChecker checker =
        new CollisionChecker(World.of(scene.tasks().getFirst(), scene.clearance()));
    assertThat(checker.isFree(Curve.line(new double[] {-1}, new double[] {-0.5}))).isTrue();
    assertThat(checker.contact(new double[] {0}).orElseThrow().describe())
        .isEqualTo("jib touches extra");
  }

  @Test
  void aCoverOfTheJointMayTouchAndIsNamed() throws IOException {
    Scene scene = crane("0 0 0.2", "mast", "mast");
    assertThat(new CollisionChecker(World.of(scene.tasks().getFirst(), 0)).isFree(new double[1]))
        .isTrue();
    assertThat(warnings).anyMatch(text -> text.matches(".*'extra' and 'hub'.*not checked.*"));
  }

  @Test
  void aStoredPathThroughALinkIsLeftOutAndTheOthersStillAnswer() throws IOException {
    Scene scene = crane(IN_THE_WAY, "floor", "mast");
    Task task = scene.tasks().getFirst();
    // Release 1.0.0 took the scenery for links of the arm.
    List<Arm.Part> parts = new ArrayList<>(task.arm().parts());
    task.fixed().forEach(b -> parts.addFirst(new Arm.Part(b.name(), 0, b.X_WS(), b.shape())));
    Arm blind = new Arm(scene.robot(), parts, List.of(), task.arm().fingers());
    Scene asReleased =
        new Scene(
            scene.name(),
            scene.source(),
            scene.robot(),
            scene.clearance(),
            scene.movable(),
            List.of(new Task(task.name(), task.from(), task.to(), blind, List.of())));
    GivenPaths paths =
        Builds.paths(new double[][] {{-0.4}, {0.4}}, new double[][] {{-0.4}, {-1.9}});
    StoredRoadmap built =
        RoadmapBuilder.verify(asReleased, paths, Builds.QUICK, BuildListener.SILENT);
    assertThat(built.pathTasks().getFirst().paths()).hasSize(2);
    Path file = folder.resolve("crane.cover");
    RoadmapFile.write(built, file);

    Planner planner = Roadmap.load(file).planner("slew").absent("ball");
    assertThat(planner.to(List.of("beyond")).plan()).isEqualTo(Status.UNCOVERED);
    assertThat(planner.to(List.of("back")).plan()).isEqualTo(Status.SOLVED);
    assertThat(planner.place("ball", 0.2, 0.3, 0.22).plan()).isEqualTo(Status.SOLVED);
    assertThat(planner.place("ball", 0.2, -0.4, 0.22).plan()).isEqualTo(Status.UNCOVERED);
    assertThat(RoadmapFile.read(file).pathTasks().getFirst().coverage().lower()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "panda_link0, false",
    "panda_link1, true",
    "panda_hand, true",
    "panda_rightfinger, true"
  })
  void aMovingLinkThatMayTouchABodyIsWarnedOf(String link, boolean isWarnedOf) {
    SceneReader.parse(Builds.TABLE.replace("panda_link0", link), "cell.yaml", warnings::add);
    assertThat(warnings)
        .hasSize(isWarnedOf ? 1 : 0)
        .allSatisfy(text -> assertThat(text).contains("cell.yaml:4", link, "table", "not checked"));
  }

  private Scene crane(String extraAt, String boltedTo, String carrier) throws IOException {
    Files.writeString(folder.resolve("crane.urdf"), urdf(extraAt, boltedTo, carrier));
    Path file = folder.resolve("crane.yaml");
    Files.writeString(
        file,
        """
        robot: {urdf: crane.urdf, tool: jib}
        clearance: 0.005
        movable: {ball: {sphere: {radius: 0.03}, region: {x: 0.2, y: [-0.5, 0.5], z: 0.22}}}
        poses: {here: {joints: [-0.4]}, beyond: {joints: [0.4]}, back: {joints: [-1.9]}}
        tasks: {slew: {from: [here], to: [beyond, back]}}
        """);
    return SceneReader.read(file, warnings::add);
  }

  private static String urdf(String extraAt, String boltedTo, String carrier) {
    return """
      <robot name="crane">
        <link name="floor"/><link name="flange"/>
        <link name="mast"><collision><geometry><box size="0.1 0.1 0.4"/></geometry></collision></link>
        <link name="hub"><collision><geometry><sphere radius="0.03"/></geometry></collision></link>
        <link name="jib"><collision><origin xyz="0.35 0 0"/>
          <geometry><box size="0.4 0.03 0.03"/></geometry></collision></link>
        <link name="extra"><collision><origin xyz="%s"/>
          <geometry><sphere radius="0.04"/></geometry></collision></link>
        <joint name="stand" type="fixed"><parent link="floor"/><child link="mast"/></joint>
        <joint name="seat" type="fixed"><parent link="mast"/><child link="flange"/></joint>
        <joint name="bolt" type="fixed"><parent link="%s"/><child link="extra"/></joint>
        <joint name="weld" type="fixed"><parent link="hub"/><child link="jib"/></joint>
        <joint name="slew" type="revolute"><parent link="%s"/><child link="hub"/>
          <origin xyz="0 0 0.22"/><axis xyz="0 0 1"/>
          <limit lower="-2" upper="2" velocity="1" effort="1"/></joint>
      </robot>
      """
        .formatted(extraAt, boltedTo, carrier);
  }
}
