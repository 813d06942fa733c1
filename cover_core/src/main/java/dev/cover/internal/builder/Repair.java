package dev.cover.internal.builder;

import dev.cover.internal.builder.Composite.Effort;
import dev.cover.internal.builder.Composite.Placement;
import dev.cover.internal.motion.Motion;
import dev.cover.internal.motion.TerminationCondition;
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
final class Repair {
  private static final int SPLIT = 4;

  /** So many arrangements, spread over the part, stand for the union of its placements. */
  private static final int MAX_SAMPLES = 16;

  private static final int MAX_PLACEMENTS = 48;

  /** Rooms above this count as ample, in metres. */
  private static final double AMPLE_SLACK = 0.02;

  private static final Effort COMPOSITE = new Effort(0.03, 600, 60);
  private static final List<Effort> ALONE =
      List.of(new Effort(0.02, 1500, 60), new Effort(0.003, 5000, 30));

  private final Survey survey;
  private final Subregion subregion;
  private final int focus;
  private final int goal;
  private final Problem problem;
  private final Composite composite;
  private final SplittableRandom random;

  Repair(
      Problem problem,
      RoadmapGraph graph,
      Subregion subregion,
      int focus,
      SplittableRandom random) {
    this.problem = problem;
    this.subregion = subregion;
    this.focus = focus;
    this.random = random;
    survey = problem.survey;
    goal = sampleGoalByClearance(problem, graph, subregion.start(), focus, random);
    composite = new Composite(problem, graph, subregion.start(), goal);
  }

  /** A goal that an arrangement leaves free, the more likely the more room it has. */
  private static int sampleGoalByClearance(
      Problem problem, RoadmapGraph graph, int start, int arrangement, SplittableRandom random) {
    int best = 0;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int goal = 0; goal < problem.goals.size(); goal++) {
      if (problem.isGoalFree(goal, arrangement)) {
        double score =
            slack(new Composite(problem, graph, start, goal), arrangement) * random.nextDouble();
        best = score > bestScore ? goal : best;
        bestScore = Math.max(score, bestScore);
      }
    }
    return best;
  }

  /** Without {@code refine}, only the whole subregion is tried, as in the paper. */
  Optional<Candidate> plan(boolean refine, TerminationCondition stop) {
    List<Integer> members = nearestFirst();
    if (!refine) {
      return composite
          .solve(union(members, 0), ALONE.getLast(), random, stop)
          .map(composite::computeSignatures);
    }
    // What is much tighter at the goal than the focus is left for a repair of its own.
    double minSlack = slack(composite, focus) / 2;
    Optional<Motion> motion = Optional.empty();
    for (int size = members.size(); motion.isEmpty() && size > 1; size /= SPLIT) {
      motion = composite.solve(union(members.subList(0, size), minSlack), COMPOSITE, random, stop);
    }
    for (int i = 0; motion.isEmpty() && i < ALONE.size(); i++) {
      motion = composite.solve(composite.placements(focus), ALONE.get(i), random, stop);
    }
    return motion.map(composite::computeSignatures);
  }

  private static double slack(Composite composite, int arrangement) {
    return composite.placements(arrangement).stream()
        .mapToDouble(composite::slack)
        .reduce(AMPLE_SLACK, Math::min);
  }

  /** The members that leave the goal free, by how near their culprits stand to the focus's. */
  private List<Integer> nearestFirst() {
    record Member(int arrangement, double distance) {}
    List<double[]> centres =
        subregion.culprits().stream().map(o -> survey.point(o, focus)).toList();
    return subregion.members().stream()
        .filter(member -> problem.isGoalFree(goal, member))
        .map(member -> new Member(member, distance(member, centres)))
        .sorted(Comparator.comparingDouble(Member::distance))
        .map(Member::arrangement)
        .toList();
  }

  private double distance(int member, List<double[]> centres) {
    double square = 0;
    for (int i = 0; i < centres.size(); i++) {
      int obstacle = subregion.culprits().get(i);
      double[] point = survey.point(obstacle, member);
      for (int d = 0; d < point.length; d++) {
        double apart =
            (point[d] - centres.get(i)[d]) * survey.trees.get(obstacle).obstacle().extent(d);
        square += apart * apart;
      }
    }
    return square;
  }

  /** The focus, then the culprits of some members, then their other obstacles. */
  private List<Placement> union(List<Integer> part, double minSlack) {
    int samples = Math.min(MAX_SAMPLES, part.size());
    Stream<Placement> others =
        IntStream.range(0, samples)
            .map(i -> part.get((i + 1) * part.size() / samples - 1))
            .filter(member -> member != focus)
            .boxed()
            .flatMap(member -> composite.placements(member).stream())
            .sorted(Comparator.comparing(p -> !subregion.culprits().contains(p.obstacle())))
            .filter(p -> composite.slack(p) > minSlack)
            .limit(MAX_PLACEMENTS);
    return Stream.concat(composite.placements(focus).stream(), others).toList();
  }
}
