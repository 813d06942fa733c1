package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.internal.audit.Audit;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.World;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a URDF holds besides the arm is a fixed body. */
class SceneryTest {
  private static final String DESK = box("0.2 0 -0.025", "1.4 1.2 0.05");
  private static final String PILLAR = box("0.35 0 0.3", "0.04 0.04 0.6");
  private static final String CAGE =
      "<collision><geometry><mesh filename='cage.obj'/></geometry></collision>";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(strings = {"ground", "cell", "column"})
  void obstaclesAndBodiesMayStandOnADeskWhereverItIsInTheTree(String link) throws IOException {
    StoredRoadmap roadmap = new Builds().build(scene(link, DESK, null), Builds.QUICK);
    assertThat(roadmap.pathTasks().getFirst().coverage().lower()).isEqualTo(1);
    assertThat(roadmap.scene().tasks().getFirst().fixed())
        .filteredOn(FixedBody::isLink)
        .extracting(FixedBody::name)
        .containsExactly(link);
    assertThat(warnings).noneMatch(warning -> warning.contains("touch"));
  }

  @ParameterizedTest
  @CsvSource({
    "ground, 2",
    "cell, 2",
    "column, 2",
    "cell, 0",
    "column, 0",
  })
  void aCageKeepsItsInsideOpenAndItsWallsSolid(String link, int openFaces) throws IOException {
    writeCage(openFaces);
    Scene scene = scene(link, CAGE, null);
    assertThat(new Builds().build(scene, Builds.QUICK).pathTasks().getFirst().coverage().lower())
        .isEqualTo(1);
    assertThat(contact(scene, 3).orElseThrow().describe()).isEqualTo("spar touches " + link);
  }

  @ParameterizedTest
  @CsvSource({"column, ", "column, Adjacent", "column, User", "cell, ", "cell, Never"})
  void aPillarIsAvoidedEvenInTheLinkThatCarriesTheJoint(String link, String reason)
      throws IOException {
    String srdf = reason == null ? null : disabled("column", "Adjacent") + disabled(link, reason);
    Scene scene = scene(link, PILLAR, srdf);
    assertThat(contact(scene, 1)).isEmpty();
    assertThat(contact(scene, 0).orElseThrow().describe()).isEqualTo("spar touches " + link);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Default", "Never"})
  void aConcaveMeshThatALinkAlwaysMeetsIsNotLeftUncheckedInSilence(String reason)
      throws IOException {
    // A shelf through the spar's hub, and a fin in its way.
    Files.writeString(
        folder.resolve("cage.obj"),
        """
        v -0.1 -0.1 0.41
        v 0.1 -0.1 0.41
        v 0 0.1 0.41
        v 0.3 0 0
        v 0.4 0 0
        v 0.35 0 0.8
        f 1 2 3
        f 4 5 6
        """);
    Scene scene = scene("cell", CAGE, disabled("column", "Adjacent") + disabled("cell", reason));
    assertThat(contact(scene, 0)).isEmpty();
    assertThat(warnings).anyMatch(warning -> warning.contains("no part of that concave mesh"));
  }

  @Test
  void anObstacleMayLeanOnTheBase() throws IOException {
    scene("cell", DESK, null);
    Path file = folder.resolve("cell.yaml");
    Files.writeString(file, Files.readString(file).replace("x: [0.2, 0.6]", "x: [0.05, 0.1]"));
    StoredRoadmap roadmap = new Builds().build(SceneReader.read(file, _ -> {}), Builds.QUICK);
    RoadmapFile.write(roadmap, folder.resolve("cell.cover"));
    StoredRoadmap loaded = RoadmapFile.read(folder.resolve("cell.cover"));
    assertThat(loaded.pathTasks().getFirst().coverage().lower()).isEqualTo(1);
    assertThat(Audit.of(loaded, 200, 1).violations()).isEmpty();
  }

  @Test
  void sceneryIsKeptAtTheClearanceAndNotTheSelfClearance() throws IOException {
    Contact contact = contact(scene("cell", PILLAR, null), 0.14).orElseThrow();
    assertThat(contact.gap()).isBetween(0.006, 0.02);
    assertThat(contact.clearance()).isEqualTo(0.02);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cell", "column"})
  void theAdvisedLineOfTheSrdfEndsTheRefusal(String link) throws IOException {
    String solid = link.equals("cell") ? box("0.2 0.25 0.3", "0.1 0.1 0.6") : "";
    String srdf = link.equals("cell") ? disabled("column", "Adjacent") : "";
    String line = "<disable_collisions link1=\"" + link + "\" link2=\"spar\" reason=\"User\"/>";
    Scene refused = scene(link, solid, srdf);
    assertThatThrownBy(() -> new Builds().build(refused, Builds.QUICK))
        .hasMessageContainingAll("spar touches " + link, line)
        .hasMessageNotContainingAny("'touches'", "lower");
    assertThat(new Builds().build(scene(link, solid, srdf + line), Builds.QUICK).pathTasks())
        .hasSize(1);
    assertThat(warnings.stream().anyMatch(warning -> warning.contains("right through")))
        .isEqualTo(link.equals("cell"));
  }

  private static Optional<Contact> contact(Scene scene, double angle) {
    return new CollisionChecker(World.of(scene.tasks().getFirst(), scene.clearance()))
        .contact(new double[] {angle});
  }

  /** One skin around the arm, whose wall at x = -0.3 the spar can strike. */
  private void writeCage(int openFaces) throws IOException {
    StringBuilder obj = new StringBuilder();
    for (int i = 0; i < 8; i++) {
      obj.append("v %s %s %s\n".formatted(i % 2 - 0.3, i / 2 % 2 * 2 - 1, i / 4));
    }
    List.of("5 6 8 7", "2 4 8 6", "1 3 4 2", "1 5 7 3", "1 2 6 5", "3 7 8 4").stream()
        .skip(openFaces)
        .forEach(face -> obj.append("f ").append(face).append('\n'));
    Files.writeString(folder.resolve("cage.obj"), obj);
  }

  private static String box(String xyz, String size) {
    return "<collision><origin xyz='%s'/><geometry><box size='%s'/></geometry></collision>"
        .formatted(xyz, size);
  }

  private static String disabled(String link, String reason) {
    return "<disable_collisions link1='spar' link2='%s' reason='%s'/>".formatted(link, reason);
  }

  /** The ground carries the column, and the column both the cell and the spar. */
  private Scene scene(String link, String solid, String srdf) throws IOException {
    Files.writeString(
        folder.resolve("cell.urdf"),
        """
        <robot name="cell">
          <link name="ground"></link><link name="cell"></link>
          <link name="column">%s</link><link name="spar">%s</link>
          <joint name="foot" type="fixed"><parent link="ground"/><child link="column"/></joint>
          <joint name="bolt" type="fixed"><parent link="column"/><child link="cell"/></joint>
          <joint name="slew" type="revolute"><parent link="column"/><child link="spar"/>
            <origin xyz="0 0 0.41"/><axis xyz="0 0 1"/>
            <limit lower="-3.1" upper="3.1" velocity="1" effort="1"/></joint>
        </robot>
        """
            .formatted(box("0 0 0.2", "0.1 0.1 0.4"), box("0.2 0 0", "0.45 0.03 0.03"))
            .replace("name=\"" + link + "\"></", "name=\"" + link + "\">" + solid + "</")
            .replace(
                "name=\"column\">", "name=\"column\">" + (link.equals("column") ? solid : "")));
    Files.writeString(folder.resolve("cell.srdf"), "<robot name='cell'>" + srdf + "</robot>");
    String text =
        """
        robot: {urdf: cell.urdf, tool: spar%s}
        clearance: 0.02
        fixed: {tray: {box: {size: [0.1, 0.1, 0.1]}, xyz: [0.6, 0.4, 0.04]}}
        movable: {tin: {cylinder: {radius: 0.03, height: 0.1}, region: {x: [0.2, 0.6], y: [-0.3, 0.3], z: 0.05}}}
        poses: {left: {joints: [0.9]}, right: {joints: [-0.9]}}
        tasks: {slew: {from: left, to: right}}
        """
            .formatted(srdf == null ? "" : ", srdf: cell.srdf");
    return SceneReader.read(Files.writeString(folder.resolve("cell.yaml"), text), warnings::add);
  }
}
