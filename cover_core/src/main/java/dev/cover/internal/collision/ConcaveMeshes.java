package dev.cover.internal.collision;

import dev.cover.internal.geometry.Meshes;
import dev.cover.internal.geometry.Shape;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Concave meshes: a surface of triangles, and the space inside it. */
final class ConcaveMeshes {
  private ConcaveMeshes() {}

  /**
   * Whether a mesh winds around a point, by the solid angles of its faces (Van Oosterom and
   * Strackee, 1983). A mesh with small holes still counts; an open bin, even of one thin sheet,
   * does not, unless its mouth fills under a hundredth of the view.
   */
  static boolean encloses(Shape.Mesh mesh, Vector3D point) {
    double angle = 0;
    for (int first = 0; first < mesh.triangles().length; first += 3) {
      Vector3D a = corner(mesh, first).subtract(point);
      Vector3D b = corner(mesh, first + 1).subtract(point);
      Vector3D c = corner(mesh, first + 2).subtract(point);
      double below =
          a.norm() * b.norm() * c.norm()
              + a.dot(b) * c.norm()
              + b.dot(c) * a.norm()
              + c.dot(a) * b.norm();
      angle += 2 * StrictMath.atan2(a.dot(b.cross(c)), below);
    }
    return Math.abs(angle) > 0.99 * 4 * Math.PI;
  }

  private static Vector3D corner(Shape.Mesh mesh, int index) {
    return Meshes.vertex(mesh, mesh.triangles()[index]);
  }
}
