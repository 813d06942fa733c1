package dev.cover.internal.planning;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.RrtConnect;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.motion.Trajectory;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Plans one certified motion without a roadmap. Its time has no bound but the caller's. */
public final class SingleQueryPlanner {
  private static final int SHORTENING_ATTEMPTS = 12;

  /** A search that has not succeeded by then starts afresh, with twice the allowance. */
  private static final int FIRST_ITERATIONS = 2000;

  /** Trees larger than this grow too slowly to be worth their memory. */
  private static final int MAX_ITERATIONS = 64_000;

  /** A motion, with the numbers of the start and goal that it joins. */
  public record Planned(int start, int goal, Trajectory trajectory) {}

  private SingleQueryPlanner() {}

  /** Empty if no start or no goal is free, or once {@code stop} says so. */
  public static Optional<Planned> plan(
      World world,
      List<double[]> starts,
      List<double[]> goals,
      long seed,
      TerminationCondition stop) {
    CollisionChecker checker = new CollisionChecker(world);
    List<double[]> freeStarts = starts.stream().filter(checker::isFree).toList();
    List<double[]> freeGoals = goals.stream().filter(checker::isFree).toList();
    SplittableRandom random = new SplittableRandom(seed);
    int iterations = FIRST_ITERATIONS;
    while (!freeStarts.isEmpty() && !freeGoals.isEmpty() && !stop.isExpired()) {
      RrtConnect planner = new RrtConnect(checker, random);
      freeStarts.forEach(q -> planner.addStart(List.of(q)));
      freeGoals.forEach(q -> planner.addGoal(List.of(q)));
      List<double[]> line = planner.solve(iterations, stop).orElse(List.of());
      Optional<TimedPath> timedPath =
          line.isEmpty()
              ? Optional.empty()
              : TimedPath.simplifyAndTime(checker, line, SHORTENING_ATTEMPTS, random);
      if (timedPath.isPresent()) {
        int start = starts.indexOf(line.getFirst());
        return Optional.of(
            new Planned(start, goals.indexOf(line.getLast()), timedPath.get().trajectory()));
      }
      iterations = Math.min(MAX_ITERATIONS, 2 * iterations);
    }
    return Optional.empty();
  }
}
