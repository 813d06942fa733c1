package dev.cover.internal.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.audit.Replays;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A part of radius 30 mm and tolerance 3 mm stands in a nest, at the pick or at the place. */
class RestingTest {
  private static final String SCENE =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
        block: {box: {size: [0.1, 0.1, 0.01]}, xyz: [0.45, -0.25, 0.005]}
        nest: {mesh: {file: '%s'}, xyz: [0.45, 0.25, 0.01]}
      movable:
        part: {cylinder: {radius: 0.03, height: 0.12}, region: {x: 0.45, y: -0.25, z: 0.07}, tolerance: 0.003}
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        fetch:
          from: [home]
          to: [home]
          pick:
            object: part
            support: block
            grasps:
              top: {xyz: [0, 0, 0.04], rpy: [3.14159265, 0, 0], closed: 0.03}
            approach: 0.06
            lift: 0.04
          place:
            support: nest
            spots:
              inside: {xyz: [0.45, 0.25, 0.07]}
            lower: 0.04
            retreat: 0.06
      """;

  private static final double[] BASE = {-0.2, 0.2, -0.08, 0.08, -0.01, 0};
  private static final double[] ON_BLOCK = {0.45, -0.25, 0.07, 0};
  private static final double[] IN_NEST = {0.45, 0.25, 0.07, 0};

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  /** What stands beside the part. Each box is its least and greatest x, y and z. */
  @SuppressWarnings("ImmutableEnumChecker") // The functions have no state.
  enum Nest {
    POCKET(
        r ->
            List.of(
                new double[] {r, r + 0.01, -r, r, 0, 0.02},
                new double[] {-r - 0.01, -r, -r, r, 0, 0.02},
                new double[] {-r, r, r, r + 0.01, 0, 0.02},
                new double[] {-r, r, -r - 0.01, -r, 0, 0.02})),
    LOW_RIM(r -> List.of(new double[] {r, r + 0.01, -0.05, 0.05, 0, 0.003})),
    PIN(r -> List.of(new double[] {-r - 0.002, -r, -0.001, 0.001, 0, 0.015})),
    OVERHANG(r -> List.of(new double[] {r, r + 0.02, -0.01, 0.01, 0.015, 0.02}));

    final DoubleFunction<List<double[]>> walls;

    Nest(DoubleFunction<List<double[]>> walls) {
      this.walls = walls;
    }
  }

  @ParameterizedTest
  @EnumSource
  void theOnlySpotIsRefusedIfItHasLessPlayThanTheTolerance(Nest nest) throws IOException {
    String tight = scene(nest, 0.0025);

    assertThatThrownBy(() -> read(tight))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("inside", "2.5 mm of play beside 'nest'", "3.0 mm", "place.snug");
    assertThat(solve(build(scene(nest, 0.0035)), ON_BLOCK).status()).isEqualTo(Status.SOLVED);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void aLookupNeverUsesATightSpot(Nest nest) throws IOException {
    String spot = "inside: {xyz: [0.45, 0.25, 0.07]}";
    StoredRoadmap roadmap =
        build(
            scene(nest, 0.0025).replace(spot, spot + "\n        beside: {xyz: [0.6, 0.25, 0.07]}"));
    Query query = lookup(roadmap).newQuery();
    query.question().place(List.of(ON_BLOCK));
    query.question().using(List.of(), List.of("inside"));

    assertThat(query.ask().message()).contains("the spots are blocked by a wall of nest");
    assertThat(solve(roadmap, ON_BLOCK).plan().transfers().getFirst().spot()).isEqualTo("beside");
    assertThat(warnings).singleElement().asString().contains("2.5 mm of play");
  }

  @ParameterizedTest
  @EnumSource
  void thePickKeepsTheSameRule(Nest nest) throws IOException {
    String tight = fromTheNest(scene(nest, 0.0025));

    assertThat(solve(build(tight), IN_NEST).message()).contains("a wall of nest");
    assertThat(warnings).singleElement().asString().contains("2.5 mm of play", "pick.snug");
    assertSound(build(tight.replace("lift: 0.04", "lift: 0.04\n      snug: [nest]")), IN_NEST);
  }

  @ParameterizedTest
  @EnumSource
  void aSnugSpotIsUsedWithAWarningAndIsStoredSo(Nest nest) throws IOException {
    RoadmapFile.write(build(snug(scene(nest, 0.0005), "nest")), folder.resolve("file"));

    assertSound(RoadmapFile.read(folder.resolve("file")), ON_BLOCK);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("0.5 mm of play", "tolerances of 3.0 mm");
  }

  @Test
  void aSupportOfSeveralSolidsHasWallsToo() throws IOException {
    Scene scene = read(scene(Nest.PIN, 0.02));
    Task task = scene.tasks().getFirst();
    for (double play : new double[] {0.0025, 0.0035}) {
      List<FixedBody> fixed = new ArrayList<>(task.fixed());
      AffineTransformMatrix3D X_WS = Poses.fromXyzRpy(0.485 + play, -0.25, 0.02, 0, 0, 0);
      fixed.add(new FixedBody("block", new Shape.Box(0.01, 0.05, 0.02), X_WS, List.of()));
      Task walled =
          new Task(
              "",
              task.from(),
              task.to(),
              task.arm(),
              fixed,
              task.maxTilt(),
              task.moves(),
              task.isJob());
      Scene other = new Scene("", "", scene.robot(), 0.005, scene.movable(), List.of(walled));

      assertThat(solve(build(other), ON_BLOCK).plan() != null).isEqualTo(play > 0.003);
    }
  }

  /** A ball in a groove touches both flanks, and leaves them as it rises unless they are steep. */
  @ParameterizedTest
  @CsvSource({"30, true", "55, true", "70, false"})
  void aSlopeIsUnderWhatRestsOnIt(double degrees, boolean isUnder) throws IOException {
    double slope = Math.toRadians(degrees);
    double height = 0.03 / Math.cos(slope);
    double top = height - 0.03 * Math.cos(slope) + 0.002;
    double side = top / Math.tan(slope);
    String groove =
        "v -0.1 0 0\nv 0.1 0 0\nv -0.1 %1$s %2$s\nv 0.1 %1$s %2$s\nv -0.1 -%1$s %2$s\nv 0.1 -%1$s %2$s\n"
                .formatted(side, top)
            + "f 1 2 4\nf 1 4 3\nf 2 1 5\nf 2 5 6\n";
    String text =
        SCENE
            .formatted(Files.writeString(folder.resolve("groove.obj"), groove))
            .replace("cylinder: {radius: 0.03, height: 0.12}", "sphere: {radius: 0.03}")
            .replace("z: 0.07}", "z: 0.04}")
            .replace("[0, 0, 0.04]", "[0, 0, 0.002]")
            .replace("0.25, 0.07]", "0.25, " + (0.01 + height) + "]");

    if (isUnder) {
      assertSound(build(text), new double[] {0.45, -0.25, 0.04, 0});
    } else {
      assertThatThrownBy(() -> read(text)).isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void aSnugNeighbourNeedOnlyNotBeTouchedAndTheHandGainsNothing() throws IOException {
    String text =
        scene(Nest.PIN, 0.02)
            .replace(
                "movable:",
                "movable:\n  jaw: {box: {size: [0.02, 0.02, 0.02]}, tolerance: 0.001,"
                    + " region: {x: [0.485, 0.6], y: 0.25, z: [0.02, 0.2]}}");
    StoredRoadmap roadmap = build(snug(text, "jaw"));
    double[] close = {0.491, 0.25, 0.02, 0};

    assertThat(solve(build(text), close, ON_BLOCK).message()).contains("blocked by jaw");
    assertSound(roadmap, close, ON_BLOCK);
    assertThat(solve(roadmap, new double[] {0.4895, 0.25, 0.02, 0}, ON_BLOCK).plan()).isNull();
    assertThat(solve(roadmap, new double[] {0.491, 0.25, 0.165, 0}, ON_BLOCK).plan()).isNull();
  }

  @Test
  void aFixedJawNeedsTheClearanceUnlessItIsSnug() throws IOException {
    String text =
        scene(Nest.PIN, 0.02)
            .replace(
                "fixed:",
                "fixed:\n  jaw: {box: {size: [0.02, 0.02, 0.02]}, xyz: [0.491, 0.25, 0.02]}");

    assertThatThrownBy(() -> read(text))
        .hasMessageContainingAll("1.0 mm of play beside 'jaw'", "8.0 mm");
    assertSound(build(snug(text, "jaw")), ON_BLOCK);
    assertThatThrownBy(() -> read(snug(text, "jaw").replace("0.491", "0.489")))
        .hasMessageContaining("would touch 'jaw'");
    assertThatThrownBy(() -> read(snug(text, "jaws"))).hasMessageContainingAll("'jaws'", "'jaw'");
  }

  private static void assertSound(StoredRoadmap roadmap, double[]... poses) {
    Answer answer = solve(roadmap, poses);
    assertThat(answer.message()).isEmpty();
    assertThat(Replays.faults(roadmap, poses, answer.plan())).isEmpty();
  }

  private static String snug(String scene, String body) {
    return scene.replace("lower: 0.04", "lower: 0.04\n      snug: [" + body + "]");
  }

  private static String fromTheNest(String scene) {
    return scene
        .replace("y: -0.25, z", "y: 0.25, z")
        .replace("[0.45, 0.25, 0.07]", "[0.45, -0.25, 0.07]")
        .replace("support: block\n      grasps", "support: nest\n      grasps")
        .replace("support: nest\n      spots", "support: block\n      spots");
  }

  private String scene(Nest nest, double play) throws IOException {
    List<double[]> boxes = new ArrayList<>(nest.walls.apply(0.03 + play));
    boxes.add(BASE);
    StringBuilder obj = new StringBuilder();
    for (double[] box : boxes) {
      for (int corner = 0; corner < 8; corner++) {
        obj.append(
            "v %s %s %s\n"
                .formatted(box[corner / 4], box[2 + corner / 2 % 2], box[4 + corner % 2]));
      }
      obj.append("f -8 -7 -5 -6\nf -4 -2 -1 -3\nf -8 -4 -3 -7\n");
      obj.append("f -6 -5 -1 -2\nf -8 -6 -2 -4\nf -7 -3 -1 -5\n");
    }
    return SCENE.formatted(Files.writeString(Files.createTempFile(folder, "nest", ".obj"), obj));
  }

  private Scene read(String text) {
    warnings.clear();
    return SceneReader.parse(text, "nest.yaml", warnings::add);
  }

  private StoredRoadmap build(String text) {
    return build(read(text));
  }

  /** No route is needed, so the build is cut short. */
  private static StoredRoadmap build(Scene scene) {
    BuildOptions options = BuildOptions.defaults().withThreads(1).withInterrupted(() -> true);
    return RoadmapBuilder.build(scene, options, BuildListener.SILENT);
  }

  private static CycleLookup lookup(StoredRoadmap roadmap) {
    return new CycleLookup(roadmap.scene(), (CycleRoadmap) roadmap.tasks().getFirst());
  }

  private static Answer solve(StoredRoadmap roadmap, double[]... poses) {
    return lookup(roadmap).newQuery().askAmong(Arrays.asList(poses));
  }
}
