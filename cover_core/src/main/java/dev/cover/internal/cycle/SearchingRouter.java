package dev.cover.internal.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.motion.PathSimplifier;
import dev.cover.internal.motion.RrtConnect;
import dev.cover.internal.roadmap.CycleLibrary;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Searches with RRT-Connect where another router finds nothing, and keeps what it found. */
public final class SearchingRouter implements Router {
  /** Tuning: the searches for one question, and the effort of each. */
  private static final int MAX_FAILURES = 4;

  private static final int ITERATIONS = 600;

  /** A route that was searched for, and the trip that it serves. */
  public record Found(Trip trip, CycleLibrary.Route route) {}

  private final Router first;
  private final int shortenings;
  private final SplittableRandom random;
  private final List<Found> found = new ArrayList<>();
  private int failures;

  /** One for a single question, which tries to shorten each route so many times. */
  public SearchingRouter(Router first, int shortenings, SplittableRandom random) {
    this.first = first;
    this.shortenings = shortenings;
    this.random = random;
  }

  public List<Found> found() {
    return found;
  }

  @Override
  public <T extends Target> Optional<Way<T>> join(
      Trip trip, Passage passage, double[] from, Targets<T> targets) {
    Optional<Way<T>> known = first.join(trip, passage, from, targets);
    Optional<T> end = targets.nearest(from);
    if (known.isPresent() || end.isEmpty() || failures == MAX_FAILURES) {
      return known;
    }
    CollisionChecker checker = passage.checker();
    RrtConnect search = new RrtConnect(checker, random);
    Escapes escapes = new Escapes(checker.robot());
    escapes.from(from).forEach(search::addStart);
    escapes.from(end.get().doorway().exit()).forEach(search::addGoal);
    Optional<List<double[]>> route =
        search
            .solve(ITERATIONS, checker::isSpent)
            .map(line -> PathSimplifier.shorten(checker, line, shortenings, random));
    route.ifPresentOrElse(
        line -> found.add(new Found(trip, new CycleLibrary.Route(line.toArray(double[][]::new)))),
        () -> failures++);
    return route.map(line -> new Way<>(line, end.get()));
  }
}
