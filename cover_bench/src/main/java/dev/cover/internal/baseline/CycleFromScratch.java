package dev.cover.internal.baseline;

import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.CyclePlanner;
import dev.cover.internal.cycle.CycleQuestion;
import dev.cover.internal.cycle.SearchingRouter;
import dev.cover.internal.cycle.StoredRoutes;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.PostureGrid;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.JointSpace;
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

  private static final CyclePlanner.WorkBound BOUND =
      new CyclePlanner.WorkBound(1024, 1024, 500_000);

  private final ContactRules rules;
  private final TaskRoadmap task;

  /** Only the task's starts and goals are read from its roadmap. */
  public CycleFromScratch(ContactRules rules, TaskRoadmap task) {
    this.rules = rules;
    this.task = task;
  }

  public CyclePlanner.Result plan(CycleQuestion question, SplittableRandom random) {
    double[] start = task.starts().getFirst().q();
    List<PostureGrid.Posture> seeds = new ArrayList<>();
    for (int i = 0; i < SEEDS; i++) {
      seeds.add(
          new PostureGrid.Posture(
              JointSpace.between(
                  start, JointSpace.sample(rules.robot(), random), (double) i / SEEDS),
              i));
    }
    int grasps = rules.job.grasps().size();
    PostureGrid grid =
        new PostureGrid(
            rules.object.region(),
            new int[] {1, 1, 1},
            Collections.nCopies(grasps * PostureGrid.HEADINGS, seeds));
    List<List<CycleLibrary.Route>> noRoutes = List.of(List.of(), List.of(), List.of());
    CycleLibrary library =
        new CycleLibrary(grid, releases(seeds), noRoutes, Coverage.Estimate.of(0, 1));
    return new CyclePlanner(rules, task.starts(), task.goals(), library)
        .plan(
            question,
            new SearchingRouter(new StoredRoutes(rules.robot(), noRoutes), SHORTENINGS, random),
            BOUND);
  }

  /** Seeds only: the planner solves for a release when it first tries it. */
  private List<CycleLibrary.Release> releases(List<PostureGrid.Posture> seeds) {
    List<CycleLibrary.Release> releases = new ArrayList<>();
    for (int grasp = 0; grasp < rules.job.grasps().size(); grasp++) {
      for (int spot = 0; spot < rules.job.spots().size(); spot++) {
        for (double heading : rules.job.spots().get(spot).headings(rules.job.grasps().get(grasp))) {
          for (PostureGrid.Posture seed : seeds) {
            releases.add(new CycleLibrary.Release(grasp, spot, heading, seed.q()));
          }
        }
      }
    }
    return releases;
  }
}
