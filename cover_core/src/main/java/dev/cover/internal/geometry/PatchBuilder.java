package dev.cover.internal.geometry;

import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Makes the tree of a mesh's {@link Patch}es. It works in the mesh's frame S, as its author did.
 */
final class PatchBuilder {
  /** Proof: added to each side of a box, in metres, for the rounding of its axes and corners. */
  private static final double PADDING = 1e-8;

  /** Tuning: steps of the power iteration for a box's normal. Any normal gives a valid box. */
  private static final int STEPS = 8;

  private final Shape.Mesh mesh;
  private final AffineTransformMatrix3D X_FS;
  private final double[] pose;
  private final double[] placed;

  /** The triangles, ordered so that each patch is a run of them. */
  private final int[] order;

  /** By axis, then triangle: three times its centroid. */
  private final double[][] centres;

  PatchBuilder(Shape.Mesh mesh, AffineTransformMatrix3D X_FS) {
    this.mesh = mesh;
    this.X_FS = X_FS;
    pose = X_FS.toArray();
    double[] xyz = mesh.vertices();
    placed = new double[xyz.length];
    for (int i = 0; i < xyz.length; i++) {
      int at = i - i % 3;
      placed[i] = Rigid.apply(pose, 0, i % 3, xyz[at], xyz[at + 1], xyz[at + 2]);
    }
    order = new int[mesh.triangles().length / 3];
    Arrays.setAll(order, triangle -> triangle);
    centres = new double[3][order.length];
    for (int i = 0; i < mesh.triangles().length; i++) {
      for (int c = 0; c < 3; c++) {
        centres[c][i / 3] += xyz[3 * mesh.triangles()[i] + c];
      }
    }
  }

  Patch build() {
    return build(0, order.length, new double[9]);
  }

  /** Adds to {@code normals} the sum over the triangles of area × n nᵀ. */
  private Patch build(int from, int to, double[] normals) {
    if (to - from == 1) {
      return triangle(3 * order[from], normals);
    }
    int middle = divide(from, to);
    double[] own = new double[9];
    Patch first = build(from, middle, own);
    Patch second = build(middle, to, own);
    for (int i = 0; i < own.length; i++) {
      normals[i] += own[i];
    }
    return new Patch(box(from, to, own), first.rim().plus(second.rim()), first, second);
  }

  private Patch triangle(int at, double[] normals) {
    int[] v = Arrays.copyOfRange(mesh.triangles(), at, at + 3);
    double[] corners = new double[9];
    for (int k = 0; k < 3; k++) {
      System.arraycopy(mesh.vertices(), 3 * v[k], corners, 3 * k, 3);
    }
    Vector3D a = Meshes.vertex(mesh, v[0]);
    double[] n =
        a.vectorTo(Meshes.vertex(mesh, v[1]))
            .cross(a.vectorTo(Meshes.vertex(mesh, v[2])))
            .toArray();
    double area = Convex.norm(n[0], n[1], n[2]);
    for (int i = 0; area > 0 && i < normals.length; i++) {
      normals[i] += n[i / 3] * n[i % 3] / area;
    }
    return new Patch(
        Convex.hull(corners, pose), Rim.ofTriangle(placed, v[0], v[1], v[2]), null, null);
  }

  /**
   * Parts a run across the middle of its widest spread, and returns where the second half begins.
   */
  private int divide(int from, int to) {
    double[] along = centres[0];
    double widest = -1;
    double cut = 0;
    for (double[] axis : centres) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        low = Math.min(low, axis[order[i]]);
        high = Math.max(high, axis[order[i]]);
      }
      if (high - low > widest) {
        along = axis;
        widest = high - low;
        cut = (low + high) / 2;
      }
    }
    int middle = from;
    for (int i = from; i < to; i++) {
      int triangle = order[i];
      if (along[triangle] < cut) {
        order[i] = order[middle];
        order[middle++] = triangle;
      }
    }
    // This bounds the depth, for triangles that coincide or crowd towards a point.
    return widest < PADDING ? (from + to) / 2 : Math.clamp(middle, from + 1, to - 1);
  }

  /** A box that is thin along the commonest normal, and otherwise keeps near the mesh's axes. */
  private Convex box(int from, int to, double[] normals) {
    Vector3D z = commonest(normals);
    Vector3D across = Math.abs(z.getX()) < 0.7 ? Vector3D.Unit.PLUS_X : Vector3D.Unit.PLUS_Y;
    Vector3D x = across.reject(z).normalize();
    Vector3D[] axes = {x, z.cross(x), z};
    double[] xyz = mesh.vertices();
    double[] sides = new double[3];
    Vector3D centre = Vector3D.ZERO;
    for (int k = 0; k < 3; k++) {
      Vector3D axis = axes[k];
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        for (int corner = 0; corner < 3; corner++) {
          int at = 3 * mesh.triangles()[3 * order[i] + corner];
          double along =
              axis.getX() * xyz[at] + axis.getY() * xyz[at + 1] + axis.getZ() * xyz[at + 2];
          low = Math.min(low, along);
          high = Math.max(high, along);
        }
      }
      sides[k] = high - low + PADDING;
      centre = centre.add((low + high) / 2, axis);
    }
    return Convex.of(
        new Shape.Box(sides[0], sides[1], sides[2]),
        X_FS.multiply(AffineTransformMatrix3D.fromColumnVectors(x, axes[1], z, centre)));
  }

  private static Vector3D commonest(double[] m) {
    int largest = m[0] > Math.max(m[4], m[8]) ? 0 : m[4] > m[8] ? 1 : 2;
    double[] n = new double[3];
    n[largest] = 1;
    for (int step = 0; step < STEPS; step++) {
      double x = m[0] * n[0] + m[1] * n[1] + m[2] * n[2];
      double y = m[3] * n[0] + m[4] * n[1] + m[5] * n[2];
      double z = m[6] * n[0] + m[7] * n[1] + m[8] * n[2];
      double length = Convex.norm(x, y, z);
      if (length > 1e-100) {
        n[0] = x / length;
        n[1] = y / length;
        n[2] = z / length;
      }
    }
    return Vector3D.of(n);
  }
}
