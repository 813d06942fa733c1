package dev.cover.internal.partition;

import java.util.SplittableRandom;

/** A box of an obstacle's poses that halving its region gives. Immutable. */
final class Cell {
  final int depth;

  /** In the unit cube. */
  final double[] centre;

  /** The half widths in the unit cube; cells of one depth share them. */
  final double[] half;

  Cell(int depth, double[] centre, double[] half) {
    this.depth = depth;
    this.centre = centre;
    this.half = half;
  }

  /** A random pose in it, as a cell of no size. */
  Cell point(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] point = new double[centre.length];
    for (int d = 0; d < point.length; d++) {
      point[d] = centre[d] + half[d] * (2 * random.nextDouble() - 1);
    }
    return new Cell(depth, point, new double[point.length]);
  }

  /** Its fraction of the region. */
  double volume() {
    return Math.scalb(1.0, -depth);
  }
}
