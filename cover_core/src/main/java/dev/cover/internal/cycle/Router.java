package dev.cover.internal.cycle;

import java.util.List;
import java.util.Optional;

/** Joins the end of a stretch to one of the places where a move may end. */
public interface Router {
  /** A place where a move may end, with whatever its maker knows of what comes after. */
  interface Target {
    Doorway doorway();
  }

  /** Where a move may end. */
  interface Targets<T extends Target> {
    /** The usable target nearest to a configuration, if any is usable. */
    Optional<T> nearest(double[] q);
  }

  /** A polyline that is proved free, and the target at whose doorway it ends. */
  record Way<T extends Target>(List<double[]> waypoints, T target) {}

  <T extends Target> Optional<Way<T>> join(
      Trip trip, Passage passage, double[] from, Targets<T> targets);
}
