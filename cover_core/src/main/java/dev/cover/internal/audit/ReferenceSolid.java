package dev.cover.internal.audit;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A convex shape at a pose. A mesh is the hull of its vertices, and a sphere is its centre with a
 * {@link #skin}.
 *
 * @param middle the centre of a ball around the shape, in the shape's frame
 * @param radius that ball's
 */
record ReferenceSolid(Shape shape, Frame X_FS, Vec middle, double radius) {
  static ReferenceSolid of(Shape shape, Frame X_FS) {
    return switch (shape) {
      case Shape.Sphere(double radius) -> new ReferenceSolid(shape, X_FS, Vec.ZERO, radius);
      case Shape.Box(double x, double y, double z) ->
          new ReferenceSolid(shape, X_FS, Vec.ZERO, new Vec(x, y, z).length() / 2);
      case Shape.Cylinder(double radius, double height) ->
          new ReferenceSolid(shape, X_FS, Vec.ZERO, Math.hypot(radius, height / 2));
      case Shape.Mesh mesh -> {
        List<Vec> points =
            IntStream.range(0, mesh.vertices().length / 3).mapToObj(i -> vertex(mesh, i)).toList();
        Vec middle =
            points.stream().reduce(Vec.ZERO, (sum, p) -> sum.plus(1, p)).times(1.0 / points.size());
        yield new ReferenceSolid(
            shape,
            X_FS,
            middle,
            points.stream().mapToDouble(p -> p.minus(middle).length()).max().orElse(0));
      }
    };
  }

  /** A fixed body's convex pieces: itself, or the triangles of a concave mesh. */
  static List<ReferenceSolid> piecesOf(FixedBody body) {
    return piecesOf(body.shape(), Frame.of(body.X_WS()));
  }

  /** Those of an object's parts, or its hull if it has none. */
  static List<ReferenceSolid> piecesOf(Movable object, Frame X_WO) {
    return object.parts().isEmpty()
        ? List.of(of(object.shape(), X_WO))
        : object.parts().stream()
            .flatMap(part -> piecesOf(part.shape(), X_WO.times(Frame.of(part.X_BS()))).stream())
            .toList();
  }

  private static List<ReferenceSolid> piecesOf(Shape shape, Frame X_WS) {
    if (!(shape instanceof Shape.Mesh mesh) || mesh.convex()) {
      return List.of(of(shape, X_WS));
    }
    List<ReferenceSolid> triangles = new ArrayList<>();
    for (int first = 0; first < mesh.triangles().length; first += 3) {
      double[] corners =
          Arrays.stream(mesh.triangles(), first, first + 3)
              .boxed()
              .flatMapToDouble(v -> Arrays.stream(mesh.vertices(), 3 * v, 3 * v + 3))
              .toArray();
      triangles.add(of(new Shape.Mesh(corners, new int[] {0, 1, 2}, true), X_WS));
    }
    return triangles;
  }

  /** The same solid when its frame F is at a pose. */
  ReferenceSolid carriedBy(Frame X_WF) {
    return new ReferenceSolid(shape, X_WF.times(X_FS), middle, radius);
  }

  ReferenceSolid raised(double metres) {
    return carriedBy(Frame.upright(new Vec(0, 0, metres), 0));
  }

  Vec centre() {
    return X_FS.apply(middle);
  }

  double skin() {
    return shape instanceof Shape.Sphere ? radius : 0;
  }

  /** The point that lies furthest along a direction, leaving out the skin. */
  Vec extreme(Vec direction) {
    Vec d = X_FS.unrotate(direction);
    return X_FS.apply(
        switch (shape) {
          case Shape.Sphere _ -> Vec.ZERO;
          case Shape.Box box ->
              new Vec(
                      Math.copySign(box.x(), d.x()),
                      Math.copySign(box.y(), d.y()),
                      Math.copySign(box.z(), d.z()))
                  .times(0.5);
          case Shape.Cylinder cylinder -> {
            double scale = cylinder.radius() / Math.sqrt(d.x() * d.x() + d.y() * d.y() + 1e-200);
            yield new Vec(
                scale * d.x(), scale * d.y(), Math.copySign(cylinder.height() / 2, d.z()));
          }
          case Shape.Mesh mesh -> extremeVertex(mesh, d);
        });
  }

  private static Vec extremeVertex(Shape.Mesh mesh, Vec d) {
    double[] xyz = mesh.vertices();
    double most = Double.NEGATIVE_INFINITY;
    int best = 0;
    for (int i = 0; i < xyz.length; i += 3) {
      double along = xyz[i] * d.x() + xyz[i + 1] * d.y() + xyz[i + 2] * d.z();
      if (along > most) {
        most = along;
        best = i;
      }
    }
    return vertex(mesh, best / 3);
  }

  private static Vec vertex(Shape.Mesh mesh, int number) {
    double[] xyz = mesh.vertices();
    return new Vec(xyz[3 * number], xyz[3 * number + 1], xyz[3 * number + 2]);
  }
}
