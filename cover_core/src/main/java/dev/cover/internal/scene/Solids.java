package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.robot.Arm;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Distances between solids that stand still, for the checks on a scene. */
final class Solids {
  private Solids() {}

  /** The least distance between any of some solids and any of some others; zero if they overlap. */
  static double gap(List<Convex> some, List<Convex> others) {
    Gjk gjk = new Gjk();
    double least = Double.POSITIVE_INFINITY;
    for (Convex one : some) {
      for (Convex other : others) {
        gjk.a.set(one);
        gjk.b.set(other);
        double rounding = one.rounding() + other.rounding();
        least = Math.min(least, gjk.distance(least + rounding) - rounding);
      }
    }
    return least < 1e-6 ? 0 : least;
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
