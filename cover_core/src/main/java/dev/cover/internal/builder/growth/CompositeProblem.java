package dev.cover.internal.builder.growth;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.RoadmapGraph;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.motion.RrtConnect;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.planning.TimedPath;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A composite problem: one start, one goal, and the union of the placements in some arrangements.
 * Each placement is inflated as far as the start and goal allow, so that the path has slack and
 * serves the arrangements around these too. One instance serves one job.
 */
public final class CompositeProblem {
  /** Tuning: stored stretches that seed each tree. More reuse more, and each must be checked. */
  private static final int MAX_PREFIXES = 12;

  /**
   * Tuning: the fraction of a placement's slack at the start and goal that inflation may take. The
   * rest lets the planner leave them.
   */
  private static final double SLACK_TAKEN = 0.75;

  private final TaskContext context;
  private final RoadmapGraph graph;
  private final CollisionChecker bare;
  private final int start;
  private final int goal;
  private final Map<SampledObstacle, ObstacleWithSlack> known = new HashMap<>();

  /** One obstacle as it stands in one of the sample's arrangements. */
  public record SampledObstacle(int obstacle, int arrangement) {}

  private record ObstacleWithSlack(PlacedObstacle placed, double slack) {}

  /**
   * How hard to try.
   *
   * @param inflation in metres
   * @param iterations of RRT-Connect
   * @param shortenings attempts to shorten what it finds
   */
  public record Effort(double inflation, int iterations, int shortenings) {}

  public CompositeProblem(TaskContext context, RoadmapGraph graph, int start, int goal) {
    this.context = context;
    this.graph = graph;
    this.start = start;
    this.goal = goal;
    bare = new CollisionChecker(context.world);
  }

  /** The gap that a placement leaves at the start and the goal, beyond its clearance. */
  double slack(SampledObstacle sampledObstacle) {
    return withSlack(sampledObstacle).slack;
  }

  /** The least such gap of some obstacles that are not from the sample. */
  double leastSlack(List<PlacedObstacle> obstacles) {
    return obstacles.stream()
        .mapToDouble(placed -> measure(placed).slack)
        .reduce(Double.POSITIVE_INFINITY, Math::min);
  }

  /** A checker among those, each inflated as far as the start and goal allow. */
  CollisionChecker checkerAround(List<PlacedObstacle> obstacles, double inflation) {
    return checker(obstacles.stream().map(this::measure), inflation);
  }

  /** Every obstacle of one arrangement. */
  public List<SampledObstacle> sampledObstacles(int arrangement) {
    return context
        .sample
        .obstaclesIn(arrangement)
        .mapToObj(o -> new SampledObstacle(o, arrangement))
        .toList();
  }

  /**
   * The paper's RepairRoadmap: joins what stays valid around the start to the same around the goal.
   */
  public Optional<TimedPath> solve(
      List<SampledObstacle> union,
      Effort effort,
      SplittableRandom random,
      TerminationCondition stop) {
    return solve(
        checker(union.stream().map(this::withSlack), effort.inflation), effort, random, stop);
  }

  /** The same among a checker's obstacles, which are inflated already. */
  Optional<TimedPath> solve(
      CollisionChecker checker, Effort effort, SplittableRandom random, TerminationCondition stop) {
    RrtConnect planner = new RrtConnect(checker, random);
    graph
        .validPathsFrom(context.starts.get(start).q(), checker::isFree, MAX_PREFIXES)
        .forEach(planner::addStart);
    graph
        .validPathsFrom(context.goals.get(goal).q(), checker::isFree, MAX_PREFIXES)
        .forEach(planner::addGoal);
    return planner
        .solve(effort.iterations, stop)
        .flatMap(line -> TimedPath.simplifyAndTime(checker, line, effort.shortenings, random));
  }

  public CandidatePath computeSignatures(TimedPath timedPath) {
    return context.computeSignatures(start, goal, timedPath);
  }

  private ObstacleWithSlack withSlack(SampledObstacle sampledObstacle) {
    return known.computeIfAbsent(
        sampledObstacle,
        p -> measure(context.sample.placement(p.obstacle, p.arrangement, context.clearance)));
  }

  private ObstacleWithSlack measure(PlacedObstacle placed) {
    double gap =
        Math.min(
            bare.gap(context.starts.get(start).q(), placed),
            bare.gap(context.goals.get(goal).q(), placed));
    return new ObstacleWithSlack(placed, gap - placed.clearance());
  }

  private CollisionChecker checker(Stream<ObstacleWithSlack> obstacles, double inflation) {
    List<PlacedObstacle> inflated =
        obstacles.map(r -> r.placed.inflated(Math.min(inflation, SLACK_TAKEN * r.slack))).toList();
    return new CollisionChecker(context.world.with(inflated));
  }
}
