package dev.cover.internal.geometry;

/**
 * Up to four points of a Minkowski difference, and the point of their hull nearest the origin. That
 * point is always formed from weights that are not negative, so its length is a true upper bound on
 * the distance however flat the simplex is.
 */
final class Simplex {
  /**
   * A vertex is x, y, z of the difference, then x, y, z of the second body's point, then the first
   * body's {@link Body#side}.
   */
  private static final int STRIDE = 7;

  private final double[] points = new double[4 * STRIDE];
  private final double[] weights = new double[4];
  private int size;
  private double least;

  /** The nearest point. */
  double x;

  double y;
  double z;

  void clear() {
    size = 0;
  }

  boolean isEmpty() {
    return size == 0;
  }

  boolean isFull() {
    return size == 4;
  }

  /** One coordinate of the second body's point that goes with the nearest point. */
  double witness(int coordinate) {
    return mean(3 + coordinate);
  }

  /** The weighted mean of one of the vertices' numbers. */
  private double mean(int field) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += weights[i] * points[i * STRIDE + field];
    }
    return sum;
  }

  /** The weight of the first body's second pose in the nearest point. */
  double blend() {
    return mean(6);
  }

  /** Adds the bodies' support points, and returns the squared distance of the new nearest point. */
  double add(Body a, Body b) {
    int at = size++ * STRIDE;
    points[at] = a.x - b.x;
    points[at + 1] = a.y - b.y;
    points[at + 2] = a.z - b.z;
    points[at + 3] = b.x;
    points[at + 4] = b.y;
    points[at + 5] = b.z;
    points[at + 6] = a.side;
    if (size == 1) {
      x = points[0];
      y = points[1];
      z = points[2];
      weights[0] = 1;
      return x * x + y * y + z * z;
    }
    least = Double.POSITIVE_INFINITY;
    switch (size) {
      case 2 -> segment(1, 0);
      case 3 -> triangle(2, 0, 1);
      default -> tetrahedron();
    }
    return dropUnused();
  }

  /**
   * Moves the second body's points by a rigid transform, and returns the squared distance of the
   * new nearest point. There must be one to three vertices.
   */
  double move(double[] transform) {
    for (int at = 0; at < size * STRIDE; at += STRIDE) {
      double bx = points[at + 3];
      double by = points[at + 4];
      double bz = points[at + 5];
      for (int c = 0; c < 3; c++) {
        double moved = Rigid.apply(transform, 0, c, bx, by, bz);
        points[at + c] += points[at + 3 + c] - moved;
        points[at + 3 + c] = moved;
      }
    }
    least = Double.POSITIVE_INFINITY;
    segment(Math.min(1, size - 1), 0);
    if (size == 3) {
      triangle(2, 0, 1);
    }
    return dropUnused();
  }

  private double dropUnused() {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (weights[i] > 0) {
        for (int c = 0; kept != i && c < STRIDE; c++) {
          points[kept * STRIDE + c] = points[i * STRIDE + c];
        }
        weights[kept++] = weights[i];
      }
    }
    size = kept;
    return least;
  }

  private void segment(int i, int j) {
    int a = i * STRIDE;
    int b = j * STRIDE;
    double ex = points[b] - points[a];
    double ey = points[b + 1] - points[a + 1];
    double ez = points[b + 2] - points[a + 2];
    double along = -(points[a] * ex + points[a + 1] * ey + points[a + 2] * ez);
    double length = ex * ex + ey * ey + ez * ez;
    double t = along <= 0 ? 0 : along >= length ? 1 : along / length;
    if (offer(points[a] + t * ex, points[a + 1] + t * ey, points[a + 2] + t * ez)) {
      weights[j] = t;
      weights[i] = 1 - t;
    }
  }

  /** Vertex i is the newest: the nearest point is no better on the edge opposite it. */
  private void triangle(int i, int j, int k) {
    double ax = points[i * STRIDE];
    double ay = points[i * STRIDE + 1];
    double az = points[i * STRIDE + 2];
    double ux = points[j * STRIDE] - ax;
    double uy = points[j * STRIDE + 1] - ay;
    double uz = points[j * STRIDE + 2] - az;
    double vx = points[k * STRIDE] - ax;
    double vy = points[k * STRIDE + 1] - ay;
    double vz = points[k * STRIDE + 2] - az;
    double nx = uy * vz - uz * vy;
    double ny = uz * vx - ux * vz;
    double nz = ux * vy - uy * vx;
    double area = nx * nx + ny * ny + nz * nz;
    double tx = ny * az - nz * ay;
    double ty = nz * ax - nx * az;
    double tz = nx * ay - ny * ax;
    double onJ = -(tx * vx + ty * vy + tz * vz);
    double onK = tx * ux + ty * uy + tz * uz;
    if (onJ > 0 && onK > 0 && onJ + onK < area) {
      double s = onJ / area;
      double t = onK / area;
      if (offer(ax + s * ux + t * vx, ay + s * uy + t * vy, az + s * uz + t * vz)) {
        weights[j] = s;
        weights[k] = t;
        weights[i] = 1 - s - t;
      }
    } else {
      segment(i, j);
      segment(i, k);
    }
  }

  private void tetrahedron() {
    double w0 = volume(1, 2, 3);
    double w1 = -volume(0, 2, 3);
    double w2 = volume(0, 1, 3);
    double w3 = -volume(0, 1, 2);
    double sum = w0 + w1 + w2 + w3;
    boolean flat = Math.abs(sum) < 1e-18;
    if (!flat && w0 * sum > 0 && w1 * sum > 0 && w2 * sum > 0 && w3 * sum > 0) {
      weights[0] = w0 / sum;
      weights[1] = w1 / sum;
      weights[2] = w2 / sum;
      weights[3] = w3 / sum;
      x = mean(0);
      y = mean(1);
      z = mean(2);
      least = x * x + y * y + z * z;
      return;
    }
    boolean all = flat || w3 * sum <= 0;
    if (all || w0 * sum <= 0) {
      triangle(3, 1, 2);
    }
    if (all || w1 * sum <= 0) {
      triangle(3, 0, 2);
    }
    if (all || w2 * sum <= 0) {
      triangle(3, 0, 1);
    }
  }

  private double volume(int i, int j, int k) {
    int a = i * STRIDE;
    int b = j * STRIDE;
    int c = k * STRIDE;
    return points[a] * (points[b + 1] * points[c + 2] - points[b + 2] * points[c + 1])
        + points[a + 1] * (points[b + 2] * points[c] - points[b] * points[c + 2])
        + points[a + 2] * (points[b] * points[c + 1] - points[b + 1] * points[c]);
  }

  /** Takes a point if it is the nearest so far. The caller must then give it its weights. */
  private boolean offer(double px, double py, double pz) {
    double square = px * px + py * py + pz * pz;
    if (!(square < least)) {
      return false;
    }
    least = square;
    x = px;
    y = py;
    z = pz;
    weights[0] = 0;
    weights[1] = 0;
    weights[2] = 0;
    weights[3] = 0;
    return true;
  }
}
