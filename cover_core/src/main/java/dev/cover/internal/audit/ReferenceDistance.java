package dev.cover.internal.audit;

/**
 * Compares the gap between two solids with the gap that they need. It closes in on the point of
 * their difference that is nearest the origin, trying every face of each simplex. It remembers the
 * last direction, so use one for each pair of solids.
 */
final class ReferenceDistance {
  /** Tuning: ends a slow convergence. More steps trade time for a tighter distance. */
  private static final int MAX_STEPS = 200;

  /** Tuning: bounding balls with this much slack (metres) are answer enough. */
  private static final double AMPLE = 0.02;

  /** Tuning: a slack is returned once it is known to be at least this fraction of the true one. */
  private static final double GOOD_FRACTION = 0.6;

  private Vec direction = Vec.ZERO;
  private Vec nearest = Vec.ZERO;
  private Vec[] corners = {};

  /**
   * The gap less what is needed, in metres. Its sign is certain, and the true figure is no nearer
   * zero. Zero means that it could not tell.
   */
  double slack(ReferenceSolid a, ReferenceSolid b, double needed) {
    Vec between = a.centre().minus(b.centre());
    double ofBalls = between.length() - a.radius() - b.radius() - needed;
    if (ofBalls > AMPLE) {
      return ofBalls;
    }
    if (direction.length() == 0) {
      direction = between.length() > 0 ? between : new Vec(1, 0, 0);
    }
    double cores = needed + a.skin() + b.skin();
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.POSITIVE_INFINITY;
    corners = new Vec[0];
    for (int step = 0; step < MAX_STEPS; step++) {
      Vec point = a.extreme(direction.times(-1)).minus(b.extreme(direction));
      lower = Math.max(lower, point.dot(direction) / direction.length() - cores);
      if (lower > GOOD_FRACTION * upper) {
        break;
      }
      add(point);
      upper = Math.min(upper, nearest.length() - cores);
      if (upper < 0
          || nearest.length() < 1e-12
          || corners.length == 4
          || nearest.equals(direction)) {
        break;
      }
      direction = nearest;
    }
    return upper < 0 ? upper : Math.max(0, lower);
  }

  /** Keeps the new point, and those of the old that the nearest point then needs. */
  private void add(Vec p) {
    Vec[] old = corners;
    corners = new Vec[] {p};
    nearest = p;
    for (int i = 0; i < old.length; i++) {
      Vec u = old[i].minus(p);
      double fraction = -p.dot(u) / u.dot(u);
      if (fraction > 0) {
        offer(p.plus(Math.min(1, fraction), u), p, old[i]);
      }
      for (int k = 0; k < i; k++) {
        tryTriangle(p, old[i], old[k]);
      }
    }
    if (old.length == 3) {
      tryTetrahedron(p, old[0], old[1], old[2]);
    }
  }

  private void tryTriangle(Vec a, Vec b, Vec c) {
    Vec normal = b.minus(a).cross(c.minus(a));
    double onA = normal.dot(b.cross(c));
    double onB = normal.dot(c.cross(a));
    double onC = normal.dot(a.cross(b));
    if (onA > 0 && onB > 0 && onC > 0) {
      offer(a.times(onA).plus(onB, b).plus(onC, c).times(1 / (onA + onB + onC)), a, b, c);
    }
  }

  private void tryTetrahedron(Vec a, Vec b, Vec c, Vec d) {
    double onA = b.dot(c.cross(d));
    double onB = -a.dot(c.cross(d));
    double onC = a.dot(b.cross(d));
    double onD = -a.dot(b.cross(c));
    if (onA * onB > 0 && onA * onC > 0 && onA * onD > 0) {
      Vec sum = a.times(onA).plus(onB, b).plus(onC, c).plus(onD, d);
      offer(sum.times(1 / (onA + onB + onC + onD)), a, b, c, d);
    }
  }

  private void offer(Vec point, Vec... face) {
    if (point.dot(point) < nearest.dot(nearest)) {
      nearest = point;
      corners = face;
    }
  }
}
