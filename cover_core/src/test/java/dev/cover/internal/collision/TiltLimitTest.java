package dev.cover.internal.collision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TiltLimitTest {
  private static final String SCENE =
      """
      robot: panda
      clearance: 0.005
      fixed:
        wall: {box: {size: [0.3, 0.02, 0.4]}, xyz: [0.6, 0, 0.2]}
      poses:
        here: {tool: {xyz: [0.5, 0.3, 0.25], rpy: [3.1416, -1.5708, 0.4]}}
        there: {tool: {xyz: [0.5, -0.3, 0.3], rpy: [3.1416, -1.5708, -0.2]}}
      tasks:
        pour: {from: here, to: there, max_tilt: %s, holding: {cylinder: {radius: 0.02, height: 0.08}, rpy: [0, 1.5708, 0]}}
      """;

  private static Scene scene(double maxTilt) {
    return SceneReader.parse(SCENE.formatted(maxTilt), "tilt.yaml", _ -> {});
  }

  /** The held cylinder's axis is the tool's x. */
  private static double greatestTilt(Robot robot, Curve curve) {
    Kinematics kinematics = new Kinematics(robot);
    double[] q = curve.start().clone();
    double most = 0;
    for (int i = 0; i <= 200; i++) {
      curve.at(i / 200.0, q);
      most = Math.max(most, Math.acos(Math.min(1, kinematics.toolPose(q).toArray()[8])));
    }
    return most;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.4, 2})
  void aLineIsFreeJustWhenNoInstantOfItLeansTooFar(double maxTilt) {
    Scene scene = scene(maxTilt);
    ArmShape shape = new ArmShape(scene.tasks().getFirst().arm().withoutPairs());
    CollisionChecker checker = new CollisionChecker(World.of(shape, maxTilt));
    SplittableRandom random = new SplittableRandom(3);
    int free = 0;
    int leaningBetween = 0;
    for (int i = 0; i < 400; i++) {
      double[] from = JointSpace.sample(scene.robot(), random);
      checker.projectUpright(from);
      double[] to =
          JointSpace.between(from, JointSpace.sample(scene.robot(), random), random.nextDouble());
      checker.projectUpright(to);
      double tilt = greatestTilt(scene.robot(), Curve.line(from, to));
      if (Math.abs(tilt - maxTilt) > 1e-3) {
        assertThat(checker.isFree(Curve.line(from, to))).isEqualTo(tilt < maxTilt);
        free += tilt < maxTilt ? 1 : 0;
        leaningBetween += tilt > maxTilt && checker.isFree(from) && checker.isFree(to) ? 1 : 0;
      }
    }
    assertThat(free).isGreaterThan(10);
    assertThat(leaningBetween).isGreaterThan(5);
  }

  @Test
  void aStoredPathKeepsTheCupUpright() {
    Scene scene = scene(0.07);
    StoredRoadmap roadmap =
        RoadmapBuilder.build(
            scene, BuildOptions.defaults().withThreads(1).withRefine(false), BuildListener.SILENT);
    assertThat(roadmap.pathTasks().getFirst().paths()).isNotEmpty();
    for (StoredPath path : roadmap.pathTasks().getFirst().paths()) {
      for (int i = 0; i + 1 < path.trajectory().times().length; i++) {
        assertThat(greatestTilt(scene.robot(), path.trajectory().segment(i))).isLessThan(0.07);
      }
    }
  }

  @Test
  void aPoseThatLeansOrAnEmptyHandIsRefused() {
    Scene leaning =
        SceneReader.parse(
            SCENE.formatted(0.1).replace("-1.5708, 0.4", "-1.2708, 0.4"), "tilt.yaml", _ -> {});
    assertThatThrownBy(() -> Terminals.solve(leaning, 1, BuildListener.SILENT))
        .hasMessageContaining("leans by 0.300 rad, and max_tilt is 0.100");
    assertThatThrownBy(
            () ->
                SceneReader.parse(
                    SCENE.formatted(0.1).replaceAll(", holding.*", "}"), "tilt.yaml", _ -> {}))
        .hasMessageContaining("holds nothing");
  }
}
