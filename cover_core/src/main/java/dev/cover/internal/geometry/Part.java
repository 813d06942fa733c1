package dev.cover.internal.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** One of the shapes that a body B is made of. */
public record Part(Shape shape, AffineTransformMatrix3D X_BS) {
  /** Tuning: the sides of a round part's outline. */
  private static final int SIDES = 24;

  /**
   * One mesh for some parts. Its triangles lie within them, so what touches those touches a part.
   * Its hull holds them all, since a round part adds corners that belong to no triangle.
   */
  public static Shape.Mesh meshOf(List<Part> parts) {
    DoubleStream.Builder vertices = DoubleStream.builder();
    IntStream.Builder triangles = IntStream.builder();
    int before = 0;
    for (Part part : parts) {
      Shape.Mesh own = part.shape instanceof Shape.Mesh mesh ? mesh : facets(part.shape);
      for (int corner : own.triangles()) {
        triangles.add(before + corner);
      }
      for (int i = 0; i < own.vertices().length / 3; i++, before++) {
        Arrays.stream(part.X_BS.apply(Meshes.vertex(own, i)).toArray()).forEach(vertices);
      }
    }
    return new Shape.Mesh(vertices.build().toArray(), triangles.build().toArray(), false);
  }

  private static Shape.Mesh facets(Shape shape) {
    // A regular polygon holds the circle through the middles of its sides.
    double widening = 1 / Math.cos(Math.PI / SIDES);
    double[] inner = outline(shape, 1);
    Shape.Mesh hull = ConvexHull.of(new Shape.Mesh(inner, new int[0], true));
    double[] outer = shape instanceof Shape.Box ? new double[0] : outline(shape, widening);
    return new Shape.Mesh(
        DoubleStream.concat(Arrays.stream(hull.vertices()), Arrays.stream(outer)).toArray(),
        hull.triangles(),
        true);
  }

  private static double[] outline(Shape shape, double widening) {
    List<Vector3D> points = new ArrayList<>();
    switch (shape) {
      case Shape.Cylinder(double radius, double height) -> {
        addRing(points, radius * widening, -height / 2);
        addRing(points, radius * widening, height / 2);
      }
      case Shape.Sphere(double radius) -> {
        for (int i = -SIDES / 4; i <= SIDES / 4; i++) {
          double latitude = Math.TAU * i / SIDES;
          double outer = radius * widening;
          addRing(
              points,
              outer * widening * StrictMath.cos(latitude),
              outer * StrictMath.sin(latitude));
        }
      }
      default -> {
        return Symmetry.corners(shape);
      }
    }
    return points.stream().flatMapToDouble(point -> Arrays.stream(point.toArray())).toArray();
  }

  private static void addRing(List<Vector3D> points, double radius, double z) {
    for (int i = 0; i < SIDES; i++) {
      double angle = Math.TAU * i / SIDES;
      points.add(Vector3D.of(radius * StrictMath.cos(angle), radius * StrictMath.sin(angle), z));
    }
  }
}
