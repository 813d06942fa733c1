package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.geometry.Meshes;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.Text;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Restates a MoveIt object as an obstacle that stands upright and turns only about z. */
final class UprightConverter {
  /** A lean that files' rounding explains, in radians. */
  private static final double GREATEST_LEAN = 1e-3;

  private UprightConverter() {}

  static Workcell.Obstacle of(MoveItObject object, double reach) {
    if (object.parts().size() != 1) {
      throw refusal(object, "it has " + object.parts().size() + " shapes, and an obstacle has one");
    }
    PosedShape part = object.parts().getFirst();
    double[] X = part.X_AS().toArray();
    double[] xyzYaw = {X[3], X[7], X[11], 0};
    int up =
        IntStream.range(0, 3)
            .filter(axis -> Math.hypot(X[axis], X[4 + axis]) < GREATEST_LEAN)
            .findFirst()
            .orElse(-1);
    Shape shape =
        switch (part.shape()) {
          case Shape.Sphere sphere -> sphere;
          case Shape.Mesh mesh -> turned(mesh, part.X_AS().linear());
          case Shape.Cylinder cylinder when up == 2 -> cylinder;
          case Shape.Box box when up >= 0 -> {
            double[] sides = {box.x(), box.y(), box.z()};
            int forward = (up + 1) % 3;
            xyzYaw[3] = StrictMath.atan2(X[4 + forward], X[forward]);
            yield new Shape.Box(sides[forward], sides[(up + 2) % 3], sides[up]);
          }
          default -> throw refusal(object, "it leans, and an obstacle stands upright");
        };
    return new Workcell.Obstacle(object.id(), shape, xyzYaw, reach);
  }

  private static Shape turned(Shape.Mesh mesh, AffineTransformMatrix3D rotation) {
    double[] turned =
        IntStream.range(0, mesh.vertices().length / 3)
            .mapToObj(i -> rotation.apply(Meshes.vertex(mesh, i)).toArray())
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new Shape.Mesh(turned, mesh.triangles(), mesh.convex());
  }

  private static BadInputException refusal(MoveItObject object, String cause) {
    return new BadInputException(
        object.place() + ": " + Text.quote(object.id()) + " cannot be movable: " + cause);
  }
}
