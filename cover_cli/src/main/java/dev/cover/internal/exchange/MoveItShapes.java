package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.text.Numbers;
import java.util.Arrays;
import java.util.function.Consumer;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;

/** What MoveIt's two scene formats share: quaternions, and shapes that a scene file lacks. */
final class MoveItShapes {
  private static final double PLANE_WIDTH = 20;
  private static final double PLANE_THICKNESS = 0.01;

  private MoveItShapes() {}

  /** A pose from a position and a quaternion whose w comes last. */
  static AffineTransformMatrix3D pose(double[] xyz, double[] xyzw, String place) {
    double norm = Math.sqrt(Arrays.stream(xyzw).map(x -> x * x).sum());
    if (!(norm > 0.5 && norm < 2)) {
      throw new BadInputException(
          place + ": the quaternion's length is " + Numbers.show(norm) + "; it must be 1");
    }
    if (Vector3D.of(xyz).norm() > 1e4) {
      throw new BadInputException(place + ": " + Vector3D.of(xyz) + " is no position in metres");
    }
    return QuaternionRotation.of(xyzw[3], xyzw[0], xyzw[1], xyzw[2])
        .toMatrix()
        .translate(Vector3D.of(xyz));
  }

  /** A size, which must be above zero. */
  static double size(double metres, String place) {
    if (metres <= 0) {
      throw new BadInputException(
          place + ": a size must be above 0, but is " + Numbers.show(metres));
    }
    return metres;
  }

  /** The cylinder around a cone. */
  static Shape cone(double radius, double height, String place, Consumer<String> warnings) {
    warnings.accept(place + ": the cone becomes the cylinder around it");
    return new Shape.Cylinder(radius, height);
  }

  /** A wide slab behind the plane ax + by + cz + d = 0. */
  static PosedShape plane(double[] abcd, String place) {
    Vector3D normal = Vector3D.of(abcd[0], abcd[1], abcd[2]);
    if (!(normal.norm() > 1e-9 && normal.norm() < 1e9)) {
      throw new BadInputException(place + ": the plane has no normal");
    }
    double centre = -abcd[3] / normal.norm() - PLANE_THICKNESS / 2;
    return new PosedShape(
        new Shape.Box(PLANE_WIDTH, PLANE_WIDTH, PLANE_THICKNESS),
        QuaternionRotation.createVectorRotation(Vector3D.Unit.PLUS_Z, normal)
            .toMatrix()
            .translate(normal.withNorm(centre)));
  }
}
