package dev.cover.internal.bench;

import dev.cover.internal.baseline.Arrangement;
import dev.cover.internal.baseline.SingleQueryBaseline;
import dev.cover.internal.motion.TerminationCondition;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** One question for the planner that has no roadmap. */
record ScratchProblem(SingleQueryBaseline planner, Arrangement arrangement, long seed) {
  /** Problems with uniform arrangements that leave a start and a goal free. */
  static List<ScratchProblem> sample(SingleQueryBaseline planner, int count, long seed) {
    List<Arrangement> feasible = planner.feasible(count, seed);
    return IntStream.range(0, count)
        .mapToObj(i -> new ScratchProblem(planner, feasible.get(i), seed + i))
        .toList();
  }

  /** Plans them round and round, for the compiler's sake. */
  static void warmUp(List<ScratchProblem> problems, Duration time) {
    TerminationCondition warm = Stopwatch.after(time);
    for (int i = 0; !warm.isExpired(); i++) {
      ScratchProblem problem = problems.get(i % problems.size());
      problem.planner.plan(problem.arrangement, ~i, warm);
    }
  }

  /**
   * Times each, from poses to a certified trajectory. A failure counts with the time that it took.
   */
  static Latencies time(List<ScratchProblem> problems, Duration limit) {
    Latencies latencies = new Latencies();
    for (ScratchProblem problem : problems) {
      Stopwatch watch = new Stopwatch();
      boolean solved =
          problem
              .planner
              .plan(problem.arrangement, problem.seed, Stopwatch.after(limit))
              .isPresent();
      latencies.add(watch.nanoseconds(), solved);
    }
    return latencies;
  }
}
