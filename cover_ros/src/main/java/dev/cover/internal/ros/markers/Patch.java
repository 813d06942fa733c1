package dev.cover.internal.ros.markers;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.twod.Vector2D;

/**
 * A convex polygon of one colour.
 *
 * @param corners anticlockwise
 */
record Patch(List<Vector2D> corners, Colour colour) {
  /** In square metres: a corner that adds less than this lies on an edge, but for rounding. */
  private static final double FLAT = 1e-15;

  /** In square metres: how far rounding can move a whole polygon's area. */
  private static final double ROUNDING = 1e-12;

  /** The convex hull of some points, by Andrew's monotone chain. */
  static Patch around(List<Vector2D> points, Colour colour) {
    List<Vector2D> sorted = new ArrayList<>(points);
    sorted.sort(Vector2D.COORDINATE_ASCENDING_ORDER);
    List<Vector2D> hull = chain(sorted);
    hull.addAll(chain(sorted.reversed()));
    return new Patch(hull, colour);
  }

  /** Both as one, if they have one colour and together are still convex. */
  Optional<Patch> joined(Patch other) {
    if (colour != other.colour) {
      return Optional.empty();
    }
    List<Vector2D> points = new ArrayList<>(corners);
    points.addAll(other.corners);
    return Optional.of(around(points, colour))
        .filter(both -> both.area() <= area() + other.area() + ROUNDING);
  }

  double area() {
    double twice = 0;
    for (int i = 2; i < corners.size(); i++) {
      twice += turn(corners.getFirst(), corners.get(i - 1), corners.get(i));
    }
    return twice / 2;
  }

  /** One side of the hull, without its last point. */
  private static List<Vector2D> chain(List<Vector2D> sorted) {
    List<Vector2D> chain = new ArrayList<>();
    for (Vector2D point : sorted) {
      while (chain.size() > 1
          && turn(chain.get(chain.size() - 2), chain.getLast(), point) <= FLAT) {
        chain.removeLast();
      }
      chain.add(point);
    }
    chain.removeLast();
    return chain;
  }

  private static double turn(Vector2D a, Vector2D b, Vector2D c) {
    return (b.getX() - a.getX()) * (c.getY() - a.getY())
        - (b.getY() - a.getY()) * (c.getX() - a.getX());
  }
}
