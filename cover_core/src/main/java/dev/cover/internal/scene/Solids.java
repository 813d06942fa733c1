package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Arm;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Distances between solids that stand still, for the checks on a scene. */
final class Solids {
  private Solids() {}

  /** The least distance between any of some solids and any of some others; zero if they overlap. */
  static double gap(List<Convex> some, List<Convex> others) {
    return gapWhileRising(some, 0, others);
  }

  /** The least of that while the first solids rise by some metres. */
  static double gapWhileRising(List<Convex> some, double rise, List<Convex> others) {
    Gjk gjk = new Gjk();
    double[] low = Rigid.identity();
    double[] high = Poses.IDENTITY.translate(0, 0, rise).toArray();
    double least = Double.POSITIVE_INFINITY;
    for (Convex one : some) {
      for (Convex other : others) {
        gjk.a.set(one, low, 0, high, 0);
        gjk.b.set(other);
        double rounding = one.rounding() + other.rounding();
        least = Math.min(least, gjk.distance(least + rounding) - rounding);
      }
    }
    return least < 1e-6 ? 0 : least;
  }

  /** At most the distance between two solids; negative if the balls around them overlap. */
  static double ballGap(Convex a, Convex b) {
    double apart =
        Convex.norm(
            a.centre(0) - b.centre(0), a.centre(1) - b.centre(1), a.centre(2) - b.centre(2));
    return apart - a.radius() - a.rounding() - b.radius() - b.rounding();
  }

  /** The parts that are rigid with the tool, in some frame A. */
  static List<Convex> hand(Arm arm, AffineTransformMatrix3D X_AT) {
    AffineTransformMatrix3D X_AF = X_AT.multiply(arm.robot().X_FT().inverse());
    return arm.parts().stream()
        .filter(arm::isOnTool)
        .map(part -> Convex.of(part.shape(), X_AF.multiply(part.X_FS())).swollen(part.swelling()))
        .toList();
  }
}
