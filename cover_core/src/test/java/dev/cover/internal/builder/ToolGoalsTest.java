package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.TestScenes;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ToolGoalsTest {
  private static final String POSES =
      """
        down: {tool: {xyz: [0.5, 0.1, 0.2], rpy: [3.1416, 0, 0]}}
        far: {tool: {xyz: [1.5, 0, 0.2], rpy: [3.1416, 0, 0]}}
        sunk: {tool: {xyz: [0.5, 0, -0.01], rpy: [3.1416, 0, 0]}}
      """;

  private final Builds builds = new Builds();

  @Test
  void aGoalThatCannotBeReachedGetsAWarningThatSaysWhy() {
    PathRoadmap task =
        builds
            .build(scene("swing: {from: [left], to: [far, down, sunk]}"), Builds.QUICK)
            .pathTasks()
            .getFirst();

    assertThat(builds.warnings).hasSize(2);
    assertThat(builds.warnings.getFirst())
        .contains("'far'", "no configuration within the joint limits");
    assertThat(builds.warnings.getLast()).contains("'sunk'", "collide", "table");
    Kinematics kinematics = new Kinematics(task.task().arm().robot());
    double[] wanted = Poses.fromXyzRpy(0.5, 0.1, 0.2, 3.1416, 0, 0).toArray();
    assertThat(task.goals())
        .hasSizeGreaterThan(1)
        .allSatisfy(
            goal ->
                assertThat(kinematics.toolPose(goal.q()).toArray())
                    .containsExactly(wanted, within(1e-8)));
  }

  @Test
  void aTaskFailsOnlyIfNoGoalCanBeReached() {
    assertThatThrownBy(
            () -> builds.build(scene("swing: {from: [left], to: [far, sunk]}"), Builds.QUICK))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("'far'", "'sunk'", "needs one goal");
  }

  @Test
  void aTaskCanStartWhereverTheOneBeforeEnded() {
    Scene scene =
        scene(
            """
            pick: {from: [left], to: [down]}
              carry: {from: [down], to: [right], fingers: 0.02, holding: {box: {size: [0.04, 0.04, 0.1]}, xyz: [0, 0, 0.03]}}
            movable:
              post: {cylinder: {radius: 0.02, height: 0.8}, region: {x: 0.25, y: [-0.25, 0.25], z: 0.4}}\
            """);
    List<PathRoadmap> tasks = builds.build(scene, Builds.QUICK).pathTasks();
    PathRoadmap carry = tasks.getLast();

    assertThat(tasks.getFirst().paths())
        .isNotEmpty()
        .allSatisfy(
            picked -> {
              double[] end = tasks.getFirst().goals().get(picked.goal()).q();
              assertThat(carry.paths())
                  .anyMatch(path -> Arrays.equals(carry.starts().get(path.start()).q(), end));
            });
  }

  private static Scene scene(String tasks) {
    return TestScenes.parse(
        Builds.TABLE.replace("swing: {from: [left], to: [right]}", tasks) + POSES);
  }
}
