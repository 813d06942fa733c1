package dev.cover.internal.partition;

import dev.cover.internal.robot.JointSpace;
import java.util.ArrayList;
import java.util.List;

/**
 * A convex part of the cube [-1, 1]^d, for d up to four, as its vertices and the planes that each
 * is on. A vertex on a cut counts as on its free side, so every vertex is on exactly d planes.
 * Commons Geometry has no fourth dimension, and a build measures millions of these.
 */
final class Polytope {
  /** A limit of the representation: a set of vertices is a single word. */
  private static final int MAX_VERTICES = Long.SIZE;

  private final int dimensions;
  private final List<Vertex> vertices;

  private record Vertex(double[] at, long planes) {}

  private Polytope(int dimensions, List<Vertex> vertices) {
    this.dimensions = dimensions;
    this.vertices = vertices;
  }

  static Polytope cube(int dimensions) {
    List<Vertex> corners = new ArrayList<>();
    for (int corner = 0; corner < 1 << dimensions; corner++) {
      double[] at = new double[4];
      long planes = 0;
      for (int d = 0; d < dimensions; d++) {
        at[d] = 2 * (corner >> d & 1) - 1;
        planes |= 1L << (2 * d + (corner >> d & 1));
      }
      corners.add(new Vertex(at, planes));
    }
    return new Polytope(dimensions, corners);
  }

  boolean isEmpty() {
    return vertices.isEmpty();
  }

  /**
   * The parts where {@code plane · (x, 1)} is negative and where it is not.
   *
   * @param plane five coefficients
   * @param number under 56, and different for each cut of one cube
   */
  Polytope[] split(double[] plane, int number) {
    List<Vertex> below = new ArrayList<>();
    List<Vertex> above = new ArrayList<>();
    double[] values = new double[vertices.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = valueAt(plane, vertices.get(i));
      (values[i] < 0 ? below : above).add(vertices.get(i));
    }
    for (int i = 0; i < values.length; i++) {
      for (int k = 0; values[i] < 0 && k < values.length; k++) {
        long shared = vertices.get(i).planes & vertices.get(k).planes;
        if (values[k] >= 0 && Long.bitCount(shared) == dimensions - 1) {
          double[] at =
              JointSpace.between(
                  vertices.get(i).at, vertices.get(k).at, values[i] / (values[i] - values[k]));
          Vertex crossing = new Vertex(at, shared | 1L << (8 + number));
          below.add(crossing);
          above.add(crossing);
        }
      }
    }
    return new Polytope[] {new Polytope(dimensions, below), new Polytope(dimensions, above)};
  }

  /**
   * -1 if it is wholly on a plane's negative side, 1 if none of it is, and 0 if the plane cuts it.
   */
  int side(double[] plane) {
    int below = 0;
    for (Vertex vertex : vertices) {
      below += valueAt(plane, vertex) < 0 ? 1 : 0;
    }
    return below == vertices.size() ? -1 : below == 0 ? 1 : 0;
  }

  private static double valueAt(double[] plane, Vertex vertex) {
    double[] at = vertex.at;
    return plane[0] * at[0] + plane[1] * at[1] + plane[2] * at[2] + plane[3] * at[3] + plane[4];
  }

  /** Its fraction of the cube; NaN if it has too many vertices. */
  double fraction() {
    if (isEmpty() || vertices.size() > MAX_VERTICES) {
      return isEmpty() ? 0 : Double.NaN;
    }
    double[][] edges = {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};
    double fraction = simplices(-1L >>> -vertices.size(), dimensions, edges);
    for (int d = 1; d <= dimensions; d++) {
      fraction /= 2 * d;
    }
    return fraction;
  }

  /** Fans a face out from its first vertex, over each of its facets that lacks that vertex. */
  private double simplices(long face, int dimension, double[][] edges) {
    Vertex apex = vertices.get(Long.numberOfTrailingZeros(face));
    for (int d = 0; dimension < dimensions && d < dimensions; d++) {
      edges[dimension][d] = apex.at[d] - vertices.getFirst().at[d];
    }
    if (dimension == 0) {
      return Math.abs(determinant(edges));
    }
    long planes = 0;
    for (long rest = face; rest != 0; rest &= rest - 1) {
      planes |= vertices.get(Long.numberOfTrailingZeros(rest)).planes;
    }
    double sum = 0;
    for (planes &= ~apex.planes; planes != 0; planes &= planes - 1) {
      long facet = 0;
      for (long rest = face; rest != 0; rest &= rest - 1) {
        boolean on =
            (vertices.get(Long.numberOfTrailingZeros(rest)).planes & Long.lowestOneBit(planes))
                != 0;
        facet |= on ? Long.lowestOneBit(rest) : 0;
      }
      sum += simplices(facet, dimension - 1, edges);
    }
    return sum;
  }

  private static double determinant(double[][] m) {
    return minor(m, 0, 0, 1) * minor(m, 2, 2, 3)
        - minor(m, 0, 0, 2) * minor(m, 2, 1, 3)
        + minor(m, 0, 0, 3) * minor(m, 2, 1, 2)
        + minor(m, 0, 1, 2) * minor(m, 2, 0, 3)
        - minor(m, 0, 1, 3) * minor(m, 2, 0, 2)
        + minor(m, 0, 2, 3) * minor(m, 2, 0, 1);
  }

  private static double minor(double[][] m, int row, int left, int right) {
    return m[row][left] * m[row + 1][right] - m[row][right] * m[row + 1][left];
  }
}
