package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.Margins;
import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Robot;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Finds what is in the way of the hand alone on a straight line, whatever the arm does. It spares a
 * lookup the inverse kinematics of grasps that cannot work, and proves nothing free. For one
 * thread.
 */
final class HandScreen {
  private final Gjk gjk = new Gjk();
  private final double[] X_TF;
  private final double[] first = new double[Rigid.SIZE];
  private final double[] last = new double[Rigid.SIZE];
  private final double[] offset = new double[3];
  private int[] found = new int[0];

  HandScreen(Robot robot) {
    X_TF = robot.X_FT().inverse().toArray();
  }

  /** The name of something that the hand is too near on its way from a pose by a shift. */
  Optional<String> obstruction(
      ArmShape shape, AffineTransformMatrix3D X_WT, Vector3D shift, Obstacles obstacles) {
    Rigid.compose(X_WT.toArray(), 0, X_TF, first);
    System.arraycopy(first, 0, last, 0, Rigid.SIZE);
    last[3] += shift.getX();
    last[7] += shift.getY();
    last[11] += shift.getZ();
    if (found.length < obstacles.pieces().size()) {
      found = new int[obstacles.pieces().size()];
    }
    double halfWay = shift.norm() / 2;
    int hand = shape.arm().robot().chain().size();
    for (int part = shape.parts() - 1; part >= 0 && shape.frame(part) == hand; part--) {
      Convex core = shape.core(part);
      double x = core.centreAt(first, 0, 0) + shift.getX() / 2;
      double y = core.centreAt(first, 0, 1) + shift.getY() / 2;
      double z = core.centreAt(first, 0, 2) + shift.getZ() / 2;
      int count = obstacles.near(x, y, z, core.radius() + core.rounding() + halfWay, found);
      for (int i = 0; i < count; i++) {
        Obstacles.Piece piece = obstacles.pieces().get(found[i]);
        double gap = piece.clearance() + core.rounding() + piece.bound().rounding();
        piece.bound().offsetOf(x, y, z, offset);
        if (!piece.touches().contains(shape.arm().parts().get(part).link())) {
          gjk.aim(offset[0], offset[1], offset[2]);
          gjk.b.set(core, first, 0, last, 0);
          if (piece.patch().isWithin(gjk, Math.max(gap, Margins.ROUNDING))) {
            return Optional.of(piece.name());
          }
        }
      }
    }
    return Optional.empty();
  }
}
