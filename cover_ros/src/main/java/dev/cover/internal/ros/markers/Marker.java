package dev.cover.internal.ros.markers;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.ros.rcl.Message;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Bounds3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;
import org.apache.commons.numbers.quaternion.Quaternion;

/**
 * The fields of a visualization_msgs/Marker that we use.
 *
 * @param X_WM its pose in the robot's base frame
 * @param points x, y and z of each, in its own frame
 */
record Marker(
    String namespace,
    int type,
    AffineTransformMatrix3D X_WM,
    Vector3D scale,
    Colour colour,
    double[] points,
    String text) {

  static final int CUBE = 1;
  static final int SPHERE = 2;
  static final int CYLINDER = 3;
  static final int LINE_STRIP = 4;
  static final int TEXT = 9;
  static final int TRIANGLE_LIST = 11;

  /** The fields of constant size, with room for padding. */
  private static final int FIXED_BYTES = 256;

  private static final double[] NO_POINTS = {};
  private static final Vector3D UNSCALED = Vector3D.of(1, 1, 1);
  static final double TEXT_HEIGHT = 0.04;

  static Marker solid(String namespace, Shape shape, AffineTransformMatrix3D X_WS, Colour colour) {
    int type =
        switch (shape) {
          case Shape.Box _ -> CUBE;
          case Shape.Sphere _ -> SPHERE;
          case Shape.Cylinder _ -> CYLINDER;
          case Shape.Mesh _ -> TRIANGLE_LIST;
        };
    return shape instanceof Shape.Mesh mesh
        ? new Marker(namespace, type, X_WS, UNSCALED, colour, corners(mesh), "")
        : new Marker(namespace, type, X_WS, bounds(shape).getDiagonal(), colour, NO_POINTS, "");
  }

  /** A translucent box around a shape that has too many triangles to send. */
  static Marker outline(String namespace, Shape shape, AffineTransformMatrix3D X_WS) {
    Bounds3D bounds = bounds(shape);
    var X_WB = X_WS.multiply(AffineTransformMatrix3D.createTranslation(bounds.getCentroid()));
    // RViz warns of a zero scale, which a flat mesh would have.
    Vector3D size = bounds.getDiagonal().add(1e-4, UNSCALED);
    return new Marker(namespace, CUBE, X_WB, size, Colour.OUTLINE, NO_POINTS, "");
  }

  static Marker triangles(String namespace, double[] corners, Colour colour) {
    return new Marker(namespace, TRIANGLE_LIST, Poses.IDENTITY, UNSCALED, colour, corners, "");
  }

  static Marker line(String namespace, double[] points, double width, Colour colour) {
    Vector3D scale = Vector3D.of(width, 0, 0);
    return new Marker(namespace, LINE_STRIP, Poses.IDENTITY, scale, colour, points, "");
  }

  /** A name just above an upright shape. */
  static Marker label(String namespace, String text, Shape shape, AffineTransformMatrix3D X_WS) {
    var above = X_WS.translate(0, 0, bounds(shape).getMax().getZ() + TEXT_HEIGHT);
    Vector3D scale = Vector3D.of(0, 0, TEXT_HEIGHT);
    return new Marker(namespace, TEXT, above, scale, Colour.LABEL, NO_POINTS, text);
  }

  /** No fewer than it takes on the wire; a character takes at most three. */
  long bytes(String frame) {
    long characters = (long) frame.length() + namespace.length() + text.length();
    return FIXED_BYTES + 3 * characters + (long) Double.BYTES * points.length;
  }

  /** Fills a message that has its defaults. Its zero stamp means the latest transform. */
  void write(Message marker, String frame, int id) {
    marker.get("header").setString("frame_id", frame);
    marker.setString("ns", namespace).setInt("id", id).setInt("type", type).setString("text", text);
    write(marker.get("pose").get("position"), X_WM.apply(Vector3D.ZERO));
    Quaternion q =
        QuaternionRotation.createBasisRotation(
                Vector3D.Unit.PLUS_X,
                Vector3D.Unit.PLUS_Y,
                X_WM.applyVector(Vector3D.Unit.PLUS_X),
                X_WM.applyVector(Vector3D.Unit.PLUS_Y))
            .getQuaternion();
    Message orientation = marker.get("pose").get("orientation").setDouble("w", q.getW());
    write(orientation, Vector3D.of(q.getX(), q.getY(), q.getZ()));
    write(marker.get("scale"), scale);
    marker
        .get("color")
        .setDouble("r", colour.red)
        .setDouble("g", colour.green)
        .setDouble("b", colour.blue)
        .setDouble("a", colour.alpha);
    marker.resize("points", points.length / 3);
    for (int i = 0; i < points.length / 3; i++) {
      write(marker.at("points", i), point(points, i));
    }
  }

  private static void write(Message xyz, Vector3D value) {
    xyz.setDouble("x", value.getX()).setDouble("y", value.getY()).setDouble("z", value.getZ());
  }

  private static Vector3D point(double[] xyz, int index) {
    return Vector3D.of(xyz[3 * index], xyz[3 * index + 1], xyz[3 * index + 2]);
  }

  private static double[] corners(Shape.Mesh mesh) {
    double[] corners = new double[3 * mesh.triangles().length];
    for (int i = 0; i < mesh.triangles().length; i++) {
      System.arraycopy(mesh.vertices(), 3 * mesh.triangles()[i], corners, 3 * i, 3);
    }
    return corners;
  }

  private static Bounds3D bounds(Shape shape) {
    return switch (shape) {
      case Shape.Box(double x, double y, double z) -> centred(x / 2, y / 2, z / 2);
      case Shape.Sphere(double r) -> centred(r, r, r);
      case Shape.Cylinder(double r, double height) -> centred(r, r, height / 2);
      case Shape.Mesh mesh -> {
        Bounds3D.Builder bounds = Bounds3D.builder();
        for (int i = 0; i < mesh.vertices().length / 3; i++) {
          bounds.add(point(mesh.vertices(), i));
        }
        yield bounds.build();
      }
    };
  }

  private static Bounds3D centred(double x, double y, double z) {
    return Bounds3D.from(Vector3D.of(-x, -y, -z), Vector3D.of(x, y, z));
  }
}
