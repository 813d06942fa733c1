package dev.cover.internal.builder;

import dev.cover.internal.collision.Checker;
import dev.cover.internal.collision.Placed;
import dev.cover.internal.motion.Motion;
import dev.cover.internal.motion.RrtConnect;
import dev.cover.internal.motion.TerminationCondition;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A composite problem: one start, one goal, and the union of the placements in some arrangements.
 * Each placement is swollen as far as the start and goal allow, so that the path has room to spare
 * and serves the arrangements around these too. One instance serves one job.
 */
final class Composite {
  private static final int MAX_PREFIXES = 12;

  /** The share of a placement's room at the start and goal that swelling may take. */
  private static final double SLACK_TAKEN = 0.75;

  private final Problem problem;
  private final RoadmapGraph graph;
  private final Checker bare;
  private final int start;
  private final int goal;
  private final Map<Placement, Roomy> known = new HashMap<>();

  /** One obstacle as it stands in one of the survey's arrangements. */
  record Placement(int obstacle, int arrangement) {}

  private record Roomy(Placed placed, double slack) {}

  /**
   * How hard to try.
   *
   * @param inflation in metres
   * @param iterations of RRT-Connect
   * @param shortenings attempts to shorten what it finds
   */
  record Effort(double inflation, int iterations, int shortenings) {}

  Composite(Problem problem, RoadmapGraph graph, int start, int goal) {
    this.problem = problem;
    this.graph = graph;
    this.start = start;
    this.goal = goal;
    bare = new Checker(problem.world);
  }

  /** The gap that a placement leaves at the start and the goal, beyond its clearance. */
  double slack(Placement placement) {
    return withSlack(placement).slack;
  }

  /** Every obstacle of one arrangement. */
  List<Placement> placements(int arrangement) {
    return IntStream.range(0, problem.survey.obstacles())
        .mapToObj(o -> new Placement(o, arrangement))
        .toList();
  }

  /**
   * The paper's RepairRoadmap: joins what stays valid around the start to the same around the goal.
   */
  Optional<Motion> solve(
      List<Placement> union, Effort effort, SplittableRandom random, TerminationCondition stop) {
    List<Placed> inflated =
        union.stream()
            .map(this::withSlack)
            .map(r -> r.placed.inflated(Math.min(effort.inflation, SLACK_TAKEN * r.slack)))
            .toList();
    Checker checker = new Checker(problem.world.with(inflated));
    RrtConnect planner = new RrtConnect(checker, random);
    graph
        .validPathsFrom(problem.starts.get(start).q(), checker::isFree, MAX_PREFIXES)
        .forEach(planner::addStart);
    graph
        .validPathsFrom(problem.goals.get(goal).q(), checker::isFree, MAX_PREFIXES)
        .forEach(planner::addGoal);
    return planner
        .solve(effort.iterations, stop)
        .flatMap(line -> Motion.simplifyAndTime(checker, line, effort.shortenings, random));
  }

  Candidate computeSignatures(Motion motion) {
    return problem.computeSignatures(start, goal, motion);
  }

  private Roomy withSlack(Placement placement) {
    return known.computeIfAbsent(
        placement,
        p -> {
          Placed placed = problem.survey.placement(p.obstacle, p.arrangement, problem.clearance);
          double gap =
              Math.min(
                  bare.gap(problem.starts.get(start).q(), placed),
                  bare.gap(problem.goals.get(goal).q(), placed));
          return new Roomy(placed, gap - placed.clearance());
        });
  }
}
