package dev.cover.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.RandomRoadmaps;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;

class FallbackPlannerTest {
  private static final Scene SCENE =
      RandomRoadmaps.scene(
          "  ball: {sphere: {radius: 0.05}, region: {x: [0, 0.8], y: [-0.5, 0.5], z: [0, 0.8]}}");
  private static final PathRoadmap TASK = RandomRoadmaps.of(SCENE, 0, 1).pathTasks().getFirst();
  private static final double[] ANYWHERE = {-1.2, 0.1, 0.2, -1.9, 0.1, 2, 0.3};

  @Test
  void anArmThatStandsAnywhereGetsAFreeMotionToTheGoalAskedFor() {
    double[] ball = toolAt(TASK.goals().get(1).q());
    Answer result = plan(ball, ANYWHERE, () -> false);
    Trajectory trajectory = Objects.requireNonNull(result.plan()).firstMove().trajectory();
    assertThat(result.plan().goal()).isEqualTo("left");
    assertThat(trajectory.positions()[0]).containsExactly(ANYWHERE, within(1e-9));
    PlacedObstacle placed = PlacedObstacle.of(SCENE.movable().getFirst(), ball, SCENE.clearance());
    CollisionChecker checker =
        new CollisionChecker(World.of(TASK.task(), SCENE.clearance()).with(List.of(placed)));
    double[] q = new double[ANYWHERE.length];
    for (int i = 0; i < 10 * (trajectory.times().length - 1); i++) {
      trajectory.segment(i / 10).at(i % 10 / 10.0, q);
      assertThat(checker.contact(q)).isEmpty();
    }
  }

  @Test
  void eachRefusalGivesItsCause() {
    Answer atStart = plan(toolAt(ANYWHERE), ANYWHERE, () -> false);
    assertThat(atStart.status()).isEqualTo(Status.START_BLOCKED);
    assertThat(atStart.message())
        .matches("where the arm is, panda_\\w+ touches ball. Jog the arm clear, or move ball away");
    Answer atGoal = plan(toolAt(TASK.goals().getFirst().q()), null, () -> false);
    assertThat(atGoal.status()).isEqualTo(Status.GOALS_BLOCKED);
    assertThat(atGoal.message()).matches("at left, panda_\\w+ .*ball.*\\. Move ball away");
    assertThat(plan(new double[4], ANYWHERE, () -> false).message())
        .isEqualTo("where the arm is, panda_link0 touches ball. Move ball away");
    Answer folded = plan(null, new double[] {0, 1.2, 0, -3, 0, 0.3, 0}, () -> false);
    assertThat(folded.status()).isEqualTo(Status.START_BLOCKED);
    assertThat(folded.message())
        .matches("where the arm is, panda_\\w+ touches \\w+\\. Jog the arm clear.*")
        .doesNotContain("SRDF");
    assertThat(plan(null, null, () -> true).status()).isEqualTo(Status.UNCOVERED);
    assertThat(plan(null, new double[7], () -> false).message()).contains("panda_joint4", "limits");
    assertThat(plan(null, new double[3], () -> false).status()).isEqualTo(Status.INVALID);
  }

  private static double[] toolAt(double[] q) {
    return Arrays.copyOf(
        new Kinematics(SCENE.robot()).toolPose(q).apply(Vector3D.ZERO).toArray(), 4);
  }

  private static Answer plan(double[] ball, double[] joints, TerminationCondition stop) {
    List<SnappedPose> poses =
        ball == null ? List.of() : List.of(new SnappedPose(SCENE.movable().getFirst(), ball, 0));
    List<Terminal> starts = joints == null ? TASK.starts() : List.of(new Terminal("", joints));
    List<Terminal> goals =
        TASK.goals().stream().filter(goal -> goal.name().equals("left")).toList();
    return new FallbackPlanner(SCENE, TASK.task(), poses, starts, goals).plan(stop);
  }
}
