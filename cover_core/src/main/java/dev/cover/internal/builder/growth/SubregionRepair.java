package dev.cover.internal.builder.growth;

import dev.cover.internal.builder.graph.RoadmapGraph;
import dev.cover.internal.builder.graph.SweptPath;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.growth.CompositeProblem.Effort;
import dev.cover.internal.builder.growth.CompositeProblem.SampledObstacle;
import dev.cover.internal.builder.setup.ArrangementSample;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.planning.TimedPath;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Plans one path for an uncovered subregion. If the composite problem fails, the subregion is split
 * and the part around one of its arrangements, the focus, is tried, down to the focus alone.
 */
final class SubregionRepair {
  /**
   * Tuning: each failure keeps one member in so many. Less finds wider paths, after more failures.
   */
  private static final int SPLIT = 4;

  /** Tuning: so many arrangements, spread over the part, stand for the union of its placements. */
  private static final int MAX_SAMPLES = 16;

  /**
   * Tuning: a path around more placements covers more, but is slower and less likely to be found.
   */
  private static final int MAX_PLACEMENTS = 48;

  /** Tuning: goals with more slack than this, in metres, are equally likely to be chosen. */
  private static final double AMPLE_SLACK = 0.02;

  /**
   * Tuning: a union gets a wide berth and few iterations, since a smaller one can be tried next.
   */
  private static final Effort COMPOSITE = new Effort(0.03, 600, 60);

  /** Tuning: the focus alone is the last resort, so it gets more iterations and less inflation. */
  private static final List<Effort> ALONE =
      List.of(new Effort(0.02, 1500, 60), new Effort(0.003, 5000, 30));

  private final ArrangementSample sample;
  private final Subregion subregion;
  private final int focus;
  private final int goal;
  private final TaskContext context;
  private final CompositeProblem composite;
  private final SplittableRandom random;

  SubregionRepair(
      TaskContext context,
      RoadmapGraph graph,
      Subregion subregion,
      int focus,
      SplittableRandom random) {
    this.context = context;
    this.subregion = subregion;
    this.focus = focus;
    this.random = random;
    sample = context.sample;
    goal = sampleGoalByClearance(context, graph, subregion.start(), focus, random);
    composite = new CompositeProblem(context, graph, subregion.start(), goal);
  }

  /** A goal that an arrangement leaves free, the more likely the more slack it has. */
  private static int sampleGoalByClearance(
      TaskContext context,
      RoadmapGraph graph,
      int start,
      int arrangement,
      SplittableRandom random) {
    int best = 0;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int goal = 0; goal < context.goals.size(); goal++) {
      if (context.isGoalFree(goal, arrangement)) {
        double score =
            slack(new CompositeProblem(context, graph, start, goal), arrangement)
                * random.nextDouble();
        best = score > bestScore ? goal : best;
        bestScore = Math.max(score, bestScore);
      }
    }
    return best;
  }

  /** Without {@code refine}, only the whole subregion is tried, as in the paper. */
  Optional<SweptPath> plan(boolean refine, TerminationCondition stop) {
    List<Integer> members = nearestFirst();
    if (!refine) {
      return composite.solve(union(members, 0), ALONE.getLast(), random, stop).map(this::sweep);
    }
    // What is much tighter at the goal than the focus is left for a repair of its own.
    double minSlack = slack(composite, focus) / 2;
    Optional<TimedPath> timedPath = Optional.empty();
    for (int size = members.size(); timedPath.isEmpty() && size > 1; size /= SPLIT) {
      timedPath =
          composite.solve(union(members.subList(0, size), minSlack), COMPOSITE, random, stop);
    }
    for (int i = 0; timedPath.isEmpty() && i < ALONE.size(); i++) {
      timedPath = composite.solve(composite.sampledObstacles(focus), ALONE.get(i), random, stop);
    }
    return timedPath.map(this::sweep);
  }

  private SweptPath sweep(TimedPath timedPath) {
    return context.sweep(subregion.start(), goal, timedPath);
  }

  private static double slack(CompositeProblem composite, int arrangement) {
    return composite.sampledObstacles(arrangement).stream()
        .mapToDouble(composite::slack)
        .reduce(AMPLE_SLACK, Math::min);
  }

  /** The members that leave the goal free, by how near their culprits stand to the focus's. */
  private List<Integer> nearestFirst() {
    record Member(int arrangement, double distance) {}
    List<double[]> centres =
        subregion.culprits().stream().map(o -> sample.point(o, focus)).toList();
    return subregion.members().stream()
        .filter(member -> context.isGoalFree(goal, member))
        .map(member -> new Member(member, distance(member, centres)))
        .sorted(Comparator.comparingDouble(Member::distance))
        .map(Member::arrangement)
        .toList();
  }

  private double distance(int member, List<double[]> centres) {
    double square = 0;
    for (int i = 0; i < centres.size(); i++) {
      int obstacle = subregion.culprits().get(i);
      double[] point = sample.point(obstacle, member);
      for (int d = 0; d < point.length; d++) {
        double apart =
            (point[d] - centres.get(i)[d]) * sample.trees.get(obstacle).obstacle().extent(d);
        square += apart * apart;
      }
    }
    return square;
  }

  /** The focus, then the culprits of some members, then their other obstacles. */
  private List<SampledObstacle> union(List<Integer> part, double minSlack) {
    int samples = Math.min(MAX_SAMPLES, part.size());
    Stream<SampledObstacle> others =
        IntStream.range(0, samples)
            .map(i -> part.get((i + 1) * part.size() / samples - 1))
            .filter(member -> member != focus)
            .boxed()
            .flatMap(member -> composite.sampledObstacles(member).stream())
            .sorted(Comparator.comparing(p -> !subregion.culprits().contains(p.obstacle())))
            .filter(p -> composite.slack(p) > minSlack)
            .limit(MAX_PLACEMENTS);
    return Stream.concat(composite.sampledObstacles(focus).stream(), others).toList();
  }
}
