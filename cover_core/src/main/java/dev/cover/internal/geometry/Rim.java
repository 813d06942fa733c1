package dev.cover.internal.geometry;

import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * The edges of some triangles that no other of them runs back along.
 *
 * @param vertices x, y and z of each vertex of the whole mesh
 * @param edges sorted; each packs its lower vertex, its higher one, and a bit for "runs down"
 */
record Rim(double[] vertices, long[] edges) {
  static final Rim NONE = new Rim(new double[0], new long[0]);

  static Rim ofTriangle(double[] vertices, int a, int b, int c) {
    long[] edges = {edge(a, b), edge(b, c), edge(c, a)};
    Arrays.sort(edges);
    return new Rim(vertices, edges);
  }

  private static long edge(int from, int to) {
    return (long) Math.min(from, to) << 32 | (long) Math.max(from, to) << 1 | (from > to ? 1 : 0);
  }

  Rim plus(Rim other) {
    long[] kept = new long[edges.length + other.edges.length];
    int count = 0;
    for (int i = 0, k = 0; i + k < kept.length; ) {
      boolean isOwn = k == other.edges.length || (i < edges.length && edges[i] <= other.edges[k]);
      long next = isOwn ? edges[i++] : other.edges[k++];
      if (count > 0 && kept[count - 1] == (next ^ 1)) {
        count--;
      } else {
        kept[count++] = next;
      }
    }
    return new Rim(vertices, Arrays.copyOf(kept, count));
  }

  /** That of a fan from one of its vertices, signed (Van Oosterom and Strackee, 1983). */
  double solidAngle(Vector3D point) {
    if (edges.length == 0) {
      return 0;
    }
    double[] a = direction(point, (int) (edges[0] >>> 32), new double[3]);
    double[] b = new double[3];
    double[] c = new double[3];
    double angle = 0;
    for (long edge : edges) {
      direction(point, (int) (edge >>> 32), b);
      direction(point, (int) edge >>> 1, c);
      double above = 0;
      double below = 1;
      for (int k = 0; k < 3; k++) {
        above += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
        below += a[k] * b[k] + b[k] * c[k] + c[k] * a[k];
      }
      angle += ((edge & 1) == 0 ? 2 : -2) * StrictMath.atan2(above, below);
    }
    return angle;
  }

  private double[] direction(Vector3D from, int vertex, double[] unit) {
    double x = vertices[3 * vertex] - from.getX();
    double y = vertices[3 * vertex + 1] - from.getY();
    double z = vertices[3 * vertex + 2] - from.getZ();
    double scale = 1 / (Convex.norm(x, y, z) + Double.MIN_NORMAL);
    unit[0] = x * scale;
    unit[1] = y * scale;
    unit[2] = z * scale;
    return unit;
  }
}
