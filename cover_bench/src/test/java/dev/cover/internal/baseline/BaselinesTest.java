package dev.cover.internal.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.TestScenes;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BaselinesTest {
  private static final String TEXT =
      """
      robot: panda
      clearance: 0.005
      movable:
        small: {sphere: {radius: 0.02}, region: {x: [0.3, 0.5], y: [-0.3, 0.3], z: 0.48}}
        large: {sphere: {radius: 0.04}, region: {x: [0.3, 0.5], y: [-0.3, 0.3], z: 0.48}}
      poses:
        left: {joints: [1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        right: {joints: [-1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        swing: {from: [left], to: [right]}
      """;
  private static final Scene SCENE = TestScenes.parse(TEXT);
  private static final Terminals ENDS = Terminals.solve(SCENE, 1, BuildListener.SILENT).getFirst();
  private static final BuildOptions OPTIONS = BuildOptions.defaults().withTarget(0.9);
  private static final SingleQueryBaseline SCRATCH =
      new SingleQueryBaseline(SCENE, SCENE.tasks().getFirst(), ENDS);

  @Test
  void alternativePathsAnswerWhereTheFirstIsBlockedAndAreFreeOfTheTrueObstacles() {
    AppCover app = AppCover.plan(SCENE, ENDS, 2, OPTIONS);
    assertThat(app.scene().movable())
        .extracting(Movable::shape)
        .containsOnly(new Shape.Sphere(0.04));
    assertThat(app.disjoint().polylines()).hasSizeBetween(1, 3);
    assertThat(app.all().polylines()).containsAll(app.disjoint().polylines());

    GivenPaths first = new GivenPaths(app.all().polylines().subList(0, 1));
    Coverage.Proved before =
        RoadmapBuilder.verify(app.scene(), first, OPTIONS, BuildListener.SILENT)
            .pathTasks()
            .getFirst()
            .coverage();
    PathRoadmap taskRoadmap = app.roadmap(OPTIONS).pathTasks().getFirst();
    assertThat(taskRoadmap.coverage().lower()).isGreaterThan(before.upper() + 0.1);

    PathQuery query = new PathLookup(app.scene(), taskRoadmap).newQuery();
    List<Arrangement> solved =
        SCRATCH.feasible(40, 1).stream().filter(a -> a.lookUp(query) != null).toList();
    assertThat(solved)
        .hasSizeGreaterThan(20)
        .allMatch(a -> isFree(a.lookUp(query).plan().firstMove().trajectory(), a));
  }

  @Test
  void appRefusesObstaclesThatTheLargestMayNotEnclose() {
    Scene boxed =
        TestScenes.parse(TEXT.replace("sphere: {radius: 0.02}", "box: {size: [0.2, 0.01, 0.01]}"));
    assertThatThrownBy(() -> AppCover.plan(boxed, ENDS, 1, OPTIONS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'small' is not a sphere");
  }

  @Test
  void planningFromScratchSolvesFeasibleArrangementsUnlessItIsStopped() {
    for (Arrangement arrangement : SCRATCH.feasible(10, 2)) {
      assertThat(SCRATCH.plan(arrangement, 1, () -> false))
          .get()
          .matches(trajectory -> isFree(trajectory, arrangement));
      assertThat(SCRATCH.plan(arrangement, 1, () -> true)).isEmpty();
    }
  }

  @Test
  void samplingGivesUpWhereNothingIsFeasible() {
    Scene blocked = TestScenes.parse(TEXT.replace("radius: 0.04", "radius: 2"));
    assertThatThrownBy(
            () -> new SingleQueryBaseline(blocked, blocked.tasks().getFirst(), ENDS).feasible(1, 1))
        .hasMessageContaining("nearly every arrangement blocks");
  }

  private static boolean isFree(Trajectory trajectory, Arrangement arrangement) {
    CollisionChecker checker =
        new CollisionChecker(
            World.of(SCENE.tasks().getFirst(), SCENE.clearance()).with(arrangement.placed(SCENE)));
    return IntStream.range(0, trajectory.times().length - 1)
        .mapToObj(trajectory::segment)
        .allMatch(checker::isFree);
  }
}
