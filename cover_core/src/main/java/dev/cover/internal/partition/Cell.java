package dev.cover.internal.partition;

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

  /** Its share of the region. */
  double volume() {
    return Math.scalb(1.0, -depth);
  }
}
