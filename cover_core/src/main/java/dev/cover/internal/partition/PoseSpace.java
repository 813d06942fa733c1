package dev.cover.internal.partition;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.stream.IntStream;

/**
 * Maps the poses of an obstacle that differ from one another onto the unit cube. Coordinates that
 * are fixed, and the yaw of a round shape, have no dimension. Yaw, if present, is the last.
 *
 * @param coordinates for each dimension, which of x, y, z and yaw (0 to 3) it is
 * @param low x, y, z and yaw at the cube's origin
 * @param width the extent of x, y, z and yaw; zero for those without a dimension
 * @param yawPeriod the turn after which the shape repeats; zero if it is round
 * @param skew the fraction of the region by which folding its yaw makes the cube's measure uneven
 */
public record PoseSpace(
    int[] coordinates, double[] low, double[] width, double yawPeriod, double skew) {

  /**
   * Part of the file format: a range of yaw this near a whole number of periods is folded into one,
   * so that [-3.1416, 3.1416] counts as a full turn. Only the odd remainder is then weighted
   * wrongly, so no probability changes by more than its fraction of the range. That fraction is the
   * skew, by which the coverage bounds are widened.
   */
  private static final double MAX_SKEW = 1e-3;

  /** Roadmap files depend on this mapping: changing it needs a new format version. */
  public static PoseSpace of(Movable obstacle) {
    double[] low = new double[4];
    double[] width = new double[4];
    for (int c = 0; c < 4; c++) {
      low[c] = obstacle.region().range(c).low();
      width[c] = obstacle.region().range(c).width();
    }
    double period =
        switch (obstacle.shape()) {
          case Shape.Sphere _, Shape.Cylinder _ -> 0;
          case Shape.Box _ -> Math.PI;
          case Shape.Mesh _ -> 2 * Math.PI;
        };
    double span = width[Region.YAW];
    double skew = 0;
    if (period == 0) {
      width[Region.YAW] = 0;
    } else if (span > period / 2) {
      double uneven = Math.abs(span - Math.rint(span / period) * period) / span;
      if (uneven < MAX_SKEW) {
        width[Region.YAW] = period;
        skew = uneven;
      }
    }
    int[] coordinates = IntStream.range(0, 4).filter(c -> width[c] > 0).toArray();
    return new PoseSpace(coordinates, low, width, period, skew);
  }

  public int dimensions() {
    return coordinates.length;
  }

  /** Whether yaw is a dimension. */
  public boolean turns() {
    return width[Region.YAW] > 0;
  }

  /** Writes x, y, z and yaw for a point of the cube. */
  public void toPose(double[] unit, double[] xyzYaw) {
    System.arraycopy(low, 0, xyzYaw, 0, 4);
    for (int d = 0; d < coordinates.length; d++) {
      xyzYaw[coordinates[d]] += unit[d] * width[coordinates[d]];
    }
  }
}
