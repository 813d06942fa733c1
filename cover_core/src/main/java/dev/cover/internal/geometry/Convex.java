package dev.cover.internal.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A convex core, known by its support points, and rounded by a radius: a sphere is a rounded point.
 * It is immutable, and fixed in the frame that it was made for.
 */
public final class Convex {
  /**
   * Proof: a hull's support point is chosen in floats, and falls short by less than this fraction
   * of the diameter. A vertex is within one diameter of the mean, and each term of its dot product
   * is rounded at most five times, by 6e-8 each. Comparing two vertices thus errs by at most 6e-7.
   */
  private static final double FLOAT_ERROR = 1e-6;

  /** Tuning: a hull that has been scanned this often repays the making of a table. */
  private static final int SCANS_BEFORE_TABLE = 1 << 14;

  private enum Kind {
    POINT,
    BOX,
    CYLINDER,
    HULL
  }

  private final Kind kind;
  private final double rounding;

  /** The pose of a box around the core, whose half sizes are {@link #half}. */
  private final double[] box;

  private final double[] half;

  /** Whether the box's turn may be ignored, which saves most of the work of a support point. */
  private final boolean isAligned;

  private final double radius;
  private final double[] vertices;
  private final float[] centred;

  // Threads may race on these. That only changes when the table is made, and not any result.
  private @Nullable SupportTable table;
  private int scans;

  private Convex(Kind kind, double rounding, double[] box, double[] half, double[] vertices) {
    this.kind = kind;
    this.rounding = rounding;
    this.box = box;
    this.half = half;
    isAligned = kind == Kind.POINT || isUnturned(box);
    this.vertices = vertices;
    int count = vertices.length / 3;
    int padded = Math.ceilDiv(count, Kernels.BLOCK) * Kernels.BLOCK;
    centred = new float[3 * padded];
    double[] mean = new double[3];
    double most = 0;
    for (int i = 0; i < vertices.length; i += 3) {
      most =
          Math.max(
              most,
              norm(vertices[i] - box[3], vertices[i + 1] - box[7], vertices[i + 2] - box[11]));
      for (int c = 0; c < 3; c++) {
        mean[c] += vertices[i + c] / count;
      }
    }
    for (int i = 0; i < padded; i++) {
      for (int c = 0; c < 3; c++) {
        centred[c * padded + i] = (float) (vertices[3 * Math.min(i, count - 1) + c] - mean[c]);
      }
    }
    radius =
        switch (kind) {
          case HULL -> most;
          case CYLINDER -> norm(half[0], 0, half[2]);
          case POINT, BOX -> norm(half[0], half[1], half[2]);
        };
  }

  /** A shape placed in frame F. A mesh becomes the hull of its vertices. */
  public static Convex of(Shape shape, AffineTransformMatrix3D X_FS) {
    double[] pose = X_FS.toArray();
    double[] none = {};
    return switch (shape) {
      case Shape.Sphere(double radius) -> new Convex(Kind.POINT, radius, pose, new double[3], none);
      case Shape.Box(double x, double y, double z) ->
          new Convex(Kind.BOX, 0, pose, new double[] {x / 2, y / 2, z / 2}, none);
      case Shape.Cylinder(double radius, double height) ->
          new Convex(Kind.CYLINDER, 0, pose, new double[] {radius, radius, height / 2}, none);
      case Shape.Mesh mesh -> hull(mesh.vertices(), pose);
    };
  }

  /** A shape placed in frame F: itself if it is convex, and otherwise its triangles. */
  public static List<Convex> piecesOf(Shape shape, AffineTransformMatrix3D X_FS) {
    if (!(shape instanceof Shape.Mesh mesh) || mesh.convex()) {
      return List.of(of(shape, X_FS));
    }
    double[] pose = X_FS.toArray();
    List<Convex> triangles = new ArrayList<>();
    double[] corners = new double[9];
    for (int first = 0; first < mesh.triangles().length; first += 3) {
      for (int k = 0; k < 3; k++) {
        System.arraycopy(mesh.vertices(), 3 * mesh.triangles()[first + k], corners, 3 * k, 3);
      }
      triangles.add(hull(corners, pose));
    }
    return triangles;
  }

  /** The hull of some points (x, y, z of each) that are given in frame S. */
  public static Convex hull(double[] points, double[] X_FS) {
    double[] middle = new double[3];
    double[] half = new double[3];
    for (int c = 0; c < 3; c++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = c; i < points.length; i += 3) {
        low = Math.min(low, points[i]);
        high = Math.max(high, points[i]);
      }
      middle[c] = (low + high) / 2;
      half[c] = (high - low) / 2;
    }
    double[] box = X_FS.clone();
    double[] vertices = new double[points.length];
    for (int row = 0; row < 3; row++) {
      box[4 * row + 3] = Rigid.apply(X_FS, 0, row, middle[0], middle[1], middle[2]);
      for (int i = 0; i < points.length; i += 3) {
        vertices[i + row] = Rigid.apply(X_FS, 0, row, points[i], points[i + 1], points[i + 2]);
      }
    }
    return new Convex(Kind.HULL, 0, box, half, vertices);
  }

  private static boolean isUnturned(double[] X) {
    return X[0] == 1 && X[5] == 1 && X[10] == 1 && X[1] == 0 && X[2] == 0 && X[6] == 0;
  }

  /** The length of a vector. */
  public static double norm(double x, double y, double z) {
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** The solid is the core inflated by exactly this. */
  public double rounding() {
    return rounding;
  }

  /** The rounding, plus what {@link #support} may fall short by. Use it to prove a gap. */
  public double outerRounding() {
    return kind == Kind.HULL ? rounding + 2 * FLOAT_ERROR * radius : rounding;
  }

  /** The core lies within this of {@link #centre}. */
  public double radius() {
    return radius;
  }

  /** One coordinate of the centre of the bounding box and sphere. */
  public double centre(int coordinate) {
    return box[4 * coordinate + 3];
  }

  /** One coordinate of one of the bounding box's axes. */
  public double boxAxis(int axis, int coordinate) {
    return box[4 * coordinate + axis];
  }

  public double boxHalf(int axis) {
    return half[axis];
  }

  /** One coordinate of the centre when the shape's frame is at a pose. */
  public double centreAt(double[] poses, int offset, int coordinate) {
    return Rigid.apply(poses, offset, coordinate, box[3], box[7], box[11]);
  }

  /** Some point of the core, when the shape's frame is at a pose. */
  public Vector3D pointAt(double[] poses, int offset) {
    double[] point = new double[3];
    support(0, 0, 1, point);
    double[] placed = new double[3];
    Arrays.setAll(placed, c -> Rigid.apply(poses, offset, c, point[0], point[1], point[2]));
    return Vector3D.of(placed);
  }

  /** Points (x, y, z of each) whose hull holds the core. */
  public double[] enclosingPoints() {
    return kind == Kind.HULL ? vertices.clone() : boxCorners();
  }

  /** The corners of the bounding box (x, y, z of each). */
  public double[] boxCorners() {
    double[] corners = new double[24];
    for (int i = 0; i < corners.length; i++) {
      int corner = i / 3;
      double x = (corner & 1) == 0 ? -half[0] : half[0];
      double y = (corner & 2) == 0 ? -half[1] : half[1];
      double z = (corner & 4) == 0 ? -half[2] : half[2];
      corners[i] = Rigid.apply(box, 0, i % 3, x, y, z);
    }
    return corners;
  }

  /** Writes the offset of a point from the bounding box, or from its centre if it is inside. */
  public void offsetOf(double x, double y, double z, double[] out) {
    double dx = x - box[3];
    double dy = y - box[7];
    double dz = z - box[11];
    out[0] = dx * 1e-6;
    out[1] = dy * 1e-6;
    out[2] = dz * 1e-6;
    for (int axis = 0; axis < 3; axis++) {
      double along = box[axis] * dx + box[4 + axis] * dy + box[8 + axis] * dz;
      double outside =
          along > half[axis] ? along - half[axis] : along < -half[axis] ? along + half[axis] : 0;
      out[0] += outside * box[axis];
      out[1] += outside * box[4 + axis];
      out[2] += outside * box[8 + axis];
    }
  }

  /** Writes a point of the core that lies furthest along a direction. */
  public void support(double dx, double dy, double dz, double[] out) {
    if (kind == Kind.HULL) {
      int at = 3 * furthest((float) dx, (float) dy, (float) dz);
      out[0] = vertices[at];
      out[1] = vertices[at + 1];
      out[2] = vertices[at + 2];
      return;
    }
    if (isAligned) {
      supportInBox(dx, dy, dz, out);
      out[0] += box[3];
      out[1] += box[7];
      out[2] += box[11];
      return;
    }
    supportInBox(
        box[0] * dx + box[4] * dy + box[8] * dz,
        box[1] * dx + box[5] * dy + box[9] * dz,
        box[2] * dx + box[6] * dy + box[10] * dz,
        out);
    double x = out[0];
    double y = out[1];
    double z = out[2];
    out[0] = Rigid.apply(box, 0, 0, x, y, z);
    out[1] = Rigid.apply(box, 0, 1, x, y, z);
    out[2] = Rigid.apply(box, 0, 2, x, y, z);
  }

  /** The same for a core that is not a hull, in the frame of its box. */
  private void supportInBox(double dx, double dy, double dz, double[] out) {
    if (kind == Kind.CYLINDER) {
      double across = Math.sqrt(dx * dx + dy * dy);
      double scale = across > 1e-100 ? half[0] / across : 0;
      out[0] = dx * scale;
      out[1] = dy * scale;
    } else {
      out[0] = Math.copySign(half[0], dx);
      out[1] = Math.copySign(half[1], dy);
    }
    out[2] = Math.copySign(half[2], dz);
  }

  private int furthest(float dx, float dy, float dz) {
    SupportTable made = table;
    int vertex = made == null ? SupportTable.UNKNOWN : made.furthest(dx, dy, dz);
    return vertex == SupportTable.UNKNOWN ? scan(dx, dy, dz) : vertex;
  }

  private int scan(float dx, float dy, float dz) {
    int count = vertices.length / 3;
    if (table == null
        && count > Kernels.BLOCK
        && count <= SupportTable.MAX_VERTICES
        && ++scans == SCANS_BEFORE_TABLE) {
      // It takes milliseconds, which a check that guards a moving arm cannot wait for.
      Thread.ofPlatform()
          .daemon()
          .name("support-table")
          .start(() -> table = new SupportTable(centred, count));
    }
    return Kernels.ACTIVE.furthest(centred, centred.length / 3, dx, dy, dz);
  }

  /** The same solid, grown by some metres in every direction. */
  public Convex swollen(double by) {
    return by == 0 ? this : new Convex(kind, rounding + by, box, half, vertices);
  }
}
