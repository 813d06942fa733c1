package dev.cover.internal.baseline;

import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.cycle.Router;
import dev.cover.internal.cycle.SearchingRouter;
import dev.cover.internal.cycle.StoredRoutes;
import dev.cover.internal.cycle.TaskRules;
import dev.cover.internal.cycle.Timing;
import dev.cover.internal.cycle.WorkBound;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Plans a pick and place with nothing stored: inverse kinematics starts from a start and from
 * random configurations, and RRT-Connect joins the stretches. The proofs and the timing are the
 * lookup's.
 */
public final class CycleFromScratch {
  private static final int SEEDS = 8;

  /** As many as {@code SingleQueryPlanner} makes. */
  private static final int SHORTENINGS = 12;

  private static final WorkBound BOUND = new WorkBound(1024, 1024, 500_000);

  private final TaskRules rules;
  private final TaskRoadmap task;

  /** Only the task's starts and goals are read from its roadmap. */
  public CycleFromScratch(TaskRules rules, TaskRoadmap task) {
    this.rules = rules;
    this.task = task;
  }

  public Outcome plan(CycleQuestion question, SplittableRandom random) {
    double[] start = task.starts().getFirst().q();
    List<PostureGrid.Posture> seeds = new ArrayList<>();
    for (int i = 0; i < SEEDS; i++) {
      seeds.add(
          new PostureGrid.Posture(
              JointSpace.between(
                  start, JointSpace.sample(rules.scene().robot(), random), (double) i / SEEDS),
              i));
    }
    List<List<CycleLibrary.Route>> noRoutes = List.of(List.of(), List.of(), List.of());
    List<CycleLibrary> libraries = new ArrayList<>();
    List<Router> routers = new ArrayList<>();
    for (PickAndPlace move : rules.task().moves()) {
      PostureGrid grid =
          new PostureGrid(
              move.pickRegion(rules.scene().movable()),
              new int[] {1, 1, 1},
              Collections.nCopies(move.grasps().size() * PostureGrid.HEADINGS, seeds));
      libraries.add(
          move.place().moves()
              ? new CycleLibrary(grid, List.of(), grid, noRoutes)
              : new CycleLibrary(grid, releases(move, seeds), null, noRoutes));
      routers.add(
          new SearchingRouter(
              new StoredRoutes(rules.scene().robot(), noRoutes), SHORTENINGS, random));
    }
    return new CyclePlanner(rules, task.starts(), task.goals(), libraries, new Timing.Proved())
        .plan(question, routers, BOUND);
  }

  /** Seeds only: the planner solves for a release when it first tries it. */
  private static List<CycleLibrary.Release> releases(
      PickAndPlace move, List<PostureGrid.Posture> seeds) {
    List<CycleLibrary.Release> releases = new ArrayList<>();
    for (int grasp = 0; grasp < move.grasps().size(); grasp++) {
      for (int spot = 0; spot < move.spots().size(); spot++) {
        for (double heading : move.spots().get(spot).headings(move.grasps().get(grasp))) {
          for (PostureGrid.Posture seed : seeds) {
            releases.add(new CycleLibrary.Release(grasp, spot, heading, seed.q()));
          }
        }
      }
    }
    return releases;
  }
}
