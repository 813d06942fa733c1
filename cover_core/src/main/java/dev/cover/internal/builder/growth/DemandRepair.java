package dev.cover.internal.builder.growth;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.RoadmapGraph;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.growth.CompositeProblem.Effort;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.partition.PoseBox;
import dev.cover.internal.roadmap.Demand;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.SnappedPose;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Finds or plans a path for one demand. The sample cannot speak for a single arrangement, so paths
 * are checked against the obstacles themselves. One instance serves one job.
 */
public final class DemandRepair {
  /** Tuning: the room, in metres, that lets a tree prove a path free after a few halvings. */
  private static final double ROOM = 1e-3;

  /** Tuning: a wide berth first, so that the path also serves the arrangements nearby. */
  static final List<Effort> EFFORTS =
      List.of(
          new Effort(0.02, 1500, 60),
          new Effort(0.003, 5000, 30),
          new Effort(0.003, 5000, 30),
          new Effort(0, 20_000, 30),
          new Effort(0, 20_000, 30));

  private record Pair(int start, int goal, CompositeProblem problem, double slack) {}

  private final List<PlacedObstacle> placed = new ArrayList<>();

  /** The starts and goals that are worth joining, those with most slack first. */
  private final List<Pair> pairs = new ArrayList<>();

  /** The room, and as much again as a lookup may look around a snapped pose. */
  private final double margin;

  public DemandRepair(TaskContext context, RoadmapGraph graph, Demand demand) {
    double around = 0;
    for (int i = 0; i < demand.objects().size(); i++) {
      SnappedPose pose = demand.objects().get(i);
      if (pose != null) {
        placed.add(PlacedObstacle.of(pose.obstacle(), pose.xyzYaw(), context.clearance));
        for (PoseBox box : Neighbourhood.boxesLookedUp(pose)) {
          around = Math.max(around, box.radius(context.sample.trees.get(i).obstacle()));
        }
      }
    }
    margin = ROOM + around;
    for (int start : demand.starts()) {
      for (int goal : demand.goals()) {
        CompositeProblem problem = new CompositeProblem(context, graph, start, goal);
        pairs.add(new Pair(start, goal, problem, problem.leastSlack(placed)));
      }
    }
    pairs.sort(Comparator.comparingDouble(pair -> -pair.slack));
    // An end with next to no slack is hard to prove free, so it is a last resort.
    double enough = Math.min(2 * margin, pairs.getFirst().slack);
    pairs.removeIf(pair -> pair.slack <= 0 || pair.slack < enough);
  }

  /** One of some paths that the demand allows and its obstacles leave free, with the margin. */
  public Optional<CandidatePath> freeAmong(List<CandidatePath> paths) {
    for (Pair pair : pairs) {
      CollisionChecker checker = pair.problem.checkerAround(placed, margin);
      for (CandidatePath path : paths) {
        if (path.start() == pair.start
            && path.goal() == pair.goal
            && path.edges().stream().allMatch(checker::isFree)) {
          return Optional.of(path);
        }
      }
    }
    return Optional.empty();
  }

  /** Whether some start and goal are free. */
  boolean isAttainable() {
    return !pairs.isEmpty();
  }

  /** Each attempt takes the next of the {@link #EFFORTS}, and the next pair of ends. */
  Optional<CandidatePath> plan(int attempt, SplittableRandom random, TerminationCondition stop) {
    Effort effort = EFFORTS.get(attempt);
    CompositeProblem problem = pairs.get(attempt % pairs.size()).problem;
    return problem
        .solve(problem.checkerAround(placed, margin + effort.inflation()), effort, random, stop)
        .map(problem::computeSignatures);
  }
}
