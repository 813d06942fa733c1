package dev.cover.internal.roadmap;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.geometry.Symmetry;
import java.util.Arrays;

/**
 * Where a shape lies about its origin, in its own frame and in metres. All zero if it is round.
 *
 * @param anchor a point of its hull, near the middle. A mesh's origin may be far outside the hull,
 *     and so may move much further than any point of the shape
 * @param width the level distance between two of its points that are far apart
 * @param lever the furthest that any point is from the axis of yaw
 */
public record Extent(double[] anchor, double width, double lever) {
  public static Extent of(Shape shape) {
    double[] points = Symmetry.corners(shape);
    if (points.length == 0) {
      return new Extent(new double[3], 0, 0);
    }
    double[] origin = new double[3];
    double[] end = furthest(points, furthest(points, origin, 1), 1);
    double[] otherEnd = furthest(points, end, 1);
    double[] anchor = new double[3];
    Arrays.setAll(anchor, c -> (end[c] + otherEnd[c]) / 2);
    double[] side = furthest(points, anchor, 0);
    return new Extent(
        anchor,
        distance(side, furthest(points, side, 0), 0),
        distance(origin, furthest(points, origin, 0), 0));
  }

  /** The anchor's distance from the axis of yaw. */
  double anchorLever() {
    return Convex.norm(anchor[0], anchor[1], 0);
  }

  private static double[] furthest(double[] points, double[] from, double heightWeight) {
    double[] best = Arrays.copyOf(points, 3);
    for (int i = 3; i < points.length; i += 3) {
      double[] point = Arrays.copyOfRange(points, i, i + 3);
      if (distance(from, point, heightWeight) > distance(from, best, heightWeight)) {
        best = point;
      }
    }
    return best;
  }

  private static double distance(double[] a, double[] b, double heightWeight) {
    return Convex.norm(a[0] - b[0], a[1] - b[1], heightWeight * (a[2] - b[2]));
  }
}
