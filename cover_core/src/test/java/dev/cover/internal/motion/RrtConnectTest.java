package dev.cover.internal.motion;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RrtConnectTest {
  /** A shaft that the hand fills but for a centimetre or two. */
  private static final String SHAFT =
      """
      robot: panda
      clearance: 0.005
      fixed:
        near: {box: {size: [0.02, 0.3, 0.2]}, xyz: [0.44, 0, 0.1]}
        far: {box: {size: [0.02, 0.3, 0.2]}, xyz: [0.56, 0, 0.1]}
        left: {box: {size: [0.14, 0.02, 0.2]}, xyz: [0.5, 0.13, 0.1]}
        right: {box: {size: [0.14, 0.02, 0.2]}, xyz: [0.5, -0.13, 0.1]}
      poses:
        aside: {joints: [1.2, 0.3, 0, -2.2, 0, 2.5, 0.785]}
      tasks:
        stay: {from: aside, to: aside}
      """;

  @Test
  void aGoalDeepInAPocketIsReachedInFewIterations(@TempDir Path folder) throws IOException {
    Scene scene = SceneReader.read(Files.writeString(folder.resolve("cell.yaml"), SHAFT), _ -> {});
    CollisionChecker checker =
        new CollisionChecker(World.of(scene.tasks().getFirst(), scene.clearance()));
    double[] aside = {1.2, 0.3, 0, -2.2, 0, 2.5, 0.785};
    double[] inside =
        new InverseKinematics(scene.robot())
            .solve(
                Poses.fromXyzRpy(0.5, 0, 0.07, Math.PI, 0, 0),
                new double[] {0, 0.3, 0, -2.2, 0, 2.5, 0.8})
            .orElseThrow();
    assertThat(checker.contact(inside)).isEmpty();

    for (int seed = 0; seed < 20; seed++) {
      RrtConnect planner = new RrtConnect(checker, new SplittableRandom(seed));
      planner.addStart(List.of(aside));
      planner.addGoal(List.of(inside));
      List<double[]> path = planner.solve(100, () -> false).orElseThrow();
      for (int i = 1; i < path.size(); i++) {
        assertThat(checker.isFree(Curve.line(path.get(i - 1), path.get(i)))).isTrue();
      }
    }
  }
}
