package dev.cover.internal.geometry;

import java.util.ArrayList;
import java.util.List;

/** What snapping needs to know of a shape: the turns that leave it as it is, and its far points. */
public final class Symmetry {
  private static final int[][] AXIS_ORDERS = {
    {0, 1, 2}, {1, 2, 0}, {2, 0, 1}, {1, 0, 2}, {0, 2, 1}, {2, 1, 0}
  };
  private static final int EVEN_ORDERS = 3;

  private Symmetry() {}

  /** The rotations, by rows, that map a box onto itself, identity first. Others get only that. */
  public static double[][] rotations(Shape shape) {
    if (!(shape instanceof Shape.Box box)) {
      return new double[][] {{1, 0, 0, 0, 1, 0, 0, 0, 1}};
    }
    double[] size = {box.x(), box.y(), box.z()};
    List<double[]> rotations = new ArrayList<>();
    for (int o = 0; o < AXIS_ORDERS.length; o++) {
      int[] order = AXIS_ORDERS[o];
      if (size[order[0]] != size[0] || size[order[1]] != size[1] || size[order[2]] != size[2]) {
        continue;
      }
      for (int flips = 0; flips < 8; flips++) {
        boolean mirrors = (Integer.bitCount(flips) % 2 == 0) != (o < EVEN_ORDERS);
        if (!mirrors) {
          double[] rotation = new double[9];
          for (int row = 0; row < 3; row++) {
            rotation[3 * row + order[row]] = (flips >> row & 1) == 0 ? 1 : -1;
          }
          rotations.add(rotation);
        }
      }
    }
    return rotations.toArray(new double[0][]);
  }

  /** x, y, z of points among which is the one that a rigid motion moves most; none if round. */
  public static double[] corners(Shape shape) {
    return switch (shape) {
      case Shape.Box _ -> Convex.of(shape, Poses.IDENTITY).boxCorners();
      case Shape.Mesh mesh -> mesh.vertices();
      case Shape.Sphere _, Shape.Cylinder _ -> new double[0];
    };
  }
}
