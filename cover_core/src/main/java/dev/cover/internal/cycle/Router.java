package dev.cover.internal.cycle;

import java.util.List;
import java.util.Optional;

/** Joins the end of a straight stretch to one of the places where a step may end. */
@FunctionalInterface
public interface Router {
  /** Where a step may end. */
  interface Ends {
    /** The usable end nearest to a configuration, if any is usable. */
    Optional<double[]> nearest(double[] q);
  }

  /** A polyline that is proved free, from {@code from} to one of the very arrays of the ends. */
  Optional<List<double[]>> join(Step.Kind step, Passage passage, double[] from, Ends ends);
}
