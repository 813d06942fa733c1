package dev.cover.internal.partition;

/** A closed box in the unit cube of a {@link PoseSpace}. It may be a single point. */
public record PoseBox(double[] low, double[] high) {
  /** A lookup may round a point that is this near a face into either cell. */
  private static final double ROUNDING = 1e-9;

  boolean touches(Cell cell) {
    for (int d = 0; d < cell.centre.length; d++) {
      double reach = cell.half[d] + ROUNDING;
      if (low[d] > cell.centre[d] + reach || high[d] < cell.centre[d] - reach) {
        return false;
      }
    }
    return true;
  }

  /** A bound on the metres that a point of the obstacle moves from the middle of the box. */
  public double radius(ObstacleModel obstacle) {
    double radius = 0;
    for (int d = 0; d < obstacle.space.dimensions(); d++) {
      radius += obstacle.extent(d) * (high[d] - low[d]) / 2;
    }
    return radius;
  }
}
