package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A bin that is given as one mesh stays open, and its walls stay solid. */
class ConcaveBinTest {
  /** 0.36 m square and 0.2 m high, with walls of 1 cm, in millimetres. */
  private static final String BIN =
      """
      v -180 -180 0\nv 180 -180 0\nv 180 180 0\nv -180 180 0
      v -180 -180 200\nv 180 -180 200\nv 180 180 200\nv -180 180 200
      v -170 -170 200\nv 170 -170 200\nv 170 170 200\nv -170 170 200
      v -170 -170 10\nv 170 -170 10\nv 170 170 10\nv -170 170 10
      f 4 3 2 1\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8
      f 5 6 10 9\nf 6 7 11 10\nf 7 8 12 11\nf 8 5 9 12
      f 9 10 14 13\nf 10 11 15 14\nf 11 12 16 15\nf 12 9 13 16\nf 13 14 15 16
      """;

  private static final String CELL =
      """
      robot: panda
      clearance: 0.005
      fixed:
        bin: {mesh: {file: bin.obj, scale: 0.001}, xyz: [0.5, 0, 0]}
      movable:
        crate: {mesh: {file: bin.obj, scale: 0.001}, region: {x: 0, y: 2, z: 0}}
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        stay: {from: home, to: home}
      """;

  @Test
  void theHandReachesInButNotThroughAWall(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("bin.obj"), BIN);
    List<String> warnings = new ArrayList<>();
    Scene scene =
        SceneReader.read(Files.writeString(folder.resolve("cell.yaml"), CELL), warnings::add);
    assertThat(warnings).singleElement().asString().contains("movable.crate", "convex hull");
    World world = World.of(scene.tasks().getFirst(), scene.clearance());
    CollisionChecker checker = new CollisionChecker(world);
    double[] inside = pointingDownAt(scene, 0, 0.04);
    double[] outside = pointingDownAt(scene, 0.35, 0.04);

    assertThat(checker.isFree(inside)).isTrue();
    assertThat(checker.isFree(outside)).isTrue();
    assertThat(checker.isFree(Curve.line(inside, outside))).isFalse();
    assertThat(checker.contact(pointingDownAt(scene, 0, 0.01)).orElseThrow().other())
        .isEqualTo("bin");
    assertThat(SingleQueryPlanner.plan(world, List.of(outside), List.of(inside), 1, () -> false))
        .isPresent();
  }

  private static double[] pointingDownAt(Scene scene, double y, double z) {
    return new InverseKinematics(scene.robot())
        .solve(
            Poses.fromXyzRpy(0.5, y, z, Math.PI, 0, 0), new double[] {0, 0.3, 0, -2.2, 0, 2.5, 0.8})
        .orElseThrow();
  }
}
