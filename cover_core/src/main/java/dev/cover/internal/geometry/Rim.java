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
    double angle = 0;
    for (long edge : edges) {
      Vector3D a = seenFrom(point, (int) (edges[0] >>> 32));
      Vector3D b = seenFrom(point, (int) (edge >>> 32));
      Vector3D c = seenFrom(point, (int) edge >>> 1);
      double below =
          a.norm() * b.norm() * c.norm()
              + a.dot(b) * c.norm()
              + b.dot(c) * a.norm()
              + c.dot(a) * b.norm();
      angle += ((edge & 1) == 0 ? 2 : -2) * StrictMath.atan2(a.dot(b.cross(c)), below);
    }
    return angle;
  }

  private Vector3D seenFrom(Vector3D point, int vertex) {
    return Vector3D.of(vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2])
        .subtract(point);
  }
}
