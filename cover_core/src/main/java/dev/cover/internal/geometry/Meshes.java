package dev.cover.internal.geometry;

import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Measures of triangle meshes. */
public final class Meshes {
  /** A tolerance on input: allows for corners that a file rounded to single precision. */
  private static final double SAME = 1e-5;

  private Meshes() {}

  /** The same mesh, marked convex if it has its hull's area and volume. */
  public static Shape.Mesh classified(Shape.Mesh mesh) {
    Shape.Mesh hull = ConvexHull.of(mesh);
    int corners = hull.vertices().length / 3;
    Vector3D centre = Vector3D.ZERO;
    for (int i = 0; i < corners; i++) {
      centre = centre.add(1.0 / corners, vertex(hull, i));
    }
    Size own = sizeOf(mesh, centre);
    Size outer = sizeOf(hull, centre);
    // A flat hull has two sides, where the mesh needs only one.
    boolean flat = outer.volume() <= 1e-9 * outer.area();
    boolean convex =
        flat
            ? same(2 * own.area(), outer.area())
            : same(own.area(), outer.area()) && same(own.volume(), outer.volume());
    return new Shape.Mesh(mesh.vertices(), mesh.triangles(), convex);
  }

  /**
   * The mesh's surface alone. Each face looks both ways, so it {@linkplain Patch#encloses encloses}
   * nothing.
   */
  public static Shape.Mesh sheet(Shape.Mesh mesh) {
    int[] front = mesh.triangles();
    int[] both = Arrays.copyOf(front, 2 * front.length);
    for (int i = 0; i < front.length; i++) {
      both[both.length - 1 - i] = front[i];
    }
    return new Shape.Mesh(mesh.vertices(), both, false);
  }

  /** The longest side of the box around the mesh. */
  static double width(Shape.Mesh mesh) {
    double[] xyz = mesh.vertices();
    double width = 0;
    for (int axis = 0; axis < 3; axis++) {
      double low = xyz[axis];
      double high = low;
      for (int i = axis; i < xyz.length; i += 3) {
        low = Math.min(low, xyz[i]);
        high = Math.max(high, xyz[i]);
      }
      width = Math.max(width, high - low);
    }
    return width;
  }

  /** The vertex with a number. */
  public static Vector3D vertex(Shape.Mesh mesh, int number) {
    double[] xyz = mesh.vertices();
    return Vector3D.of(xyz[3 * number], xyz[3 * number + 1], xyz[3 * number + 2]);
  }

  /** The volume is that of the cones from a centre to each face, whichever way it looks. */
  private record Size(double area, double volume) {}

  private static Size sizeOf(Shape.Mesh mesh, Vector3D centre) {
    int[] triangles = mesh.triangles();
    double area = 0;
    double volume = 0;
    for (int i = 0; i < triangles.length; i += 3) {
      Vector3D a = vertex(mesh, triangles[i]);
      Vector3D normal =
          a.vectorTo(vertex(mesh, triangles[i + 1]))
              .cross(a.vectorTo(vertex(mesh, triangles[i + 2])));
      area += normal.norm() / 2;
      volume += Math.abs(normal.dot(centre.vectorTo(a))) / 6;
    }
    return new Size(area, volume);
  }

  private static boolean same(double own, double outer) {
    return Math.abs(own - outer) <= SAME * outer;
  }
}
