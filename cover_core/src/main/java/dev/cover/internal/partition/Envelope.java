package dev.cover.internal.partition;

import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests cells against an edge's envelope: the poses at which the obstacle is too near what the arm
 * sweeps. The envelope is never built; a cell carries the pieces that may reach it. One instance
 * serves one thread.
 */
final class Envelope {
  /** A piece is halved while it is looser than this share of the cell's radius. */
  private static final double LOOSENESS = 0.35;

  private static final Piece[] NO_PIECES = {};

  final Stance stance;
  private final ObstacleModel obstacle;
  private final Gjk gjk = new Gjk();
  private final List<Piece> kept = new ArrayList<>();
  private final double[] xyz = new double[3];

  /** The middle and half sizes of a box around all the cell's placements. */
  private final double[] boundsMiddle = new double[3];

  private final double[] boundsHalf = new double[3];
  private final double slack;
  private double reach;

  /** With {@code slack} above zero, poses that far outside the envelope do not count as free. */
  Envelope(ObstacleModel obstacle, double slack) {
    this.slack = slack;
    this.obstacle = obstacle;
    stance = new Stance(obstacle);
  }

  /** Makes a cell the subject of what follows. */
  void setCell(Cell cell) {
    stance.setCell(cell);
    stance.placeAll(gjk.b);
    for (int c = 0; c < 3; c++) {
      double high = gjk.b.support(c == 0 ? 1 : 0, c == 1 ? 1 : 0, c == 2 ? 1 : 0);
      double low = -gjk.b.support(c == 0 ? -1 : 0, c == 1 ? -1 : 0, c == 2 ? -1 : 0);
      boundsMiddle[c] = (low + high) / 2;
      boundsHalf[c] = (high - low) / 2;
    }
    reach = obstacle.outerReach() + stance.yawChordError + slack;
  }

  /** The pieces that may come too near a placement in the cell. None means proved free. */
  Piece[] narrow(Piece[] pieces) {
    kept.clear();
    stance.placeAll(gjk.b);
    for (Piece piece : pieces) {
      narrow(piece);
    }
    return kept.toArray(NO_PIECES);
  }

  /** Whether any piece seems to come too near a placement in the cell. "No" is a proof. */
  boolean seemsToBlock(Piece[] pieces) {
    stance.placeAll(gjk.b);
    for (Piece piece : pieces) {
      if (seemsToBlock(piece)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the piece that looks deepest proves that every placement in the cell blocks. */
  boolean mustBlock(Piece[] pieces) {
    if (pieces.length == 0 || obstacle.inner(stance.cell).reach() <= 0) {
      return false;
    }
    Piece best = pieces[0];
    for (Piece piece : pieces) {
      best = remoteness(piece) < remoteness(best) ? piece : best;
    }
    while (!best.isFinest() && best.radius - best.core().radius() > stance.radius / 2) {
      best = remoteness(best.earlier()) < remoteness(best.later()) ? best.earlier() : best.later();
    }
    return mustBlock(best, best.first);
  }

  /** The same for one part at one instant. What it blocks is convex, so the corners decide. */
  boolean mustBlock(Piece piece, int instant) {
    int furthest = 0;
    for (int d = 0; d < stance.translationDims(); d++) {
      int c = obstacle.space.coordinates()[d];
      furthest |= boundsMiddle[c] > (c == 0 ? piece.x : c == 1 ? piece.y : piece.z) ? 1 << d : 0;
    }
    for (int corner = 0; corner < 1 << stance.translationDims(); corner++) {
      stance.corner(corner ^ furthest, xyz);
      if (!mustBlockAt(piece, instant, xyz)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the obstacle at a position blocks a part at an instant, whatever its yaw in the cell.
   */
  boolean mustBlockAt(Piece piece, int instant, double[] position) {
    ObstacleModel.Inner inner = obstacle.inner(stance.cell);
    piece.placeAt(instant, gjk.a);
    stance.place(inner.core(), position, Stance.MIDDLE_YAW, gjk.b);
    gjk.aim(position[0] - piece.x, position[1] - piece.y, position[2] - piece.z);
    return inner.reach() > Margins.ROUNDING
        && gjk.within(inner.reach() + piece.core().rounding() - Margins.ROUNDING);
  }

  private void narrow(Piece piece) {
    if (isClear(piece)) {
      return;
    }
    if (piece.isFinest() || piece.looseness() <= LOOSENESS * stance.radius) {
      kept.add(piece);
    } else {
      narrow(piece.earlier());
      narrow(piece.later());
    }
  }

  private boolean seemsToBlock(Piece piece) {
    return !isClear(piece)
        && (piece.isFinest()
            || gjk.upper() < reach - piece.looseness()
            || seemsToBlock(piece.earlier())
            || seemsToBlock(piece.later()));
  }

  private boolean isClear(Piece piece) {
    double x = outside(0, piece.x);
    double y = outside(1, piece.y);
    double z = outside(2, piece.z);
    double around = piece.radius + reach;
    if (x * x + y * y + z * z > around * around) {
      return true;
    }
    piece.place(gjk.a);
    gjk.aim(
        x + 0.1 * (boundsMiddle[0] - piece.x),
        y + 0.1 * (boundsMiddle[1] - piece.y),
        z + 0.1 * (boundsMiddle[2] - piece.z));
    return gjk.apart(reach + piece.margin());
  }

  /** One coordinate of the way from a point to the bounds. */
  private double outside(int c, double point) {
    double way = boundsMiddle[c] - point;
    return way > boundsHalf[c]
        ? way - boundsHalf[c]
        : way < -boundsHalf[c] ? way + boundsHalf[c] : 0;
  }

  private double remoteness(Piece piece) {
    double x = boundsMiddle[0] - piece.x;
    double y = boundsMiddle[1] - piece.y;
    double z = outside(2, piece.z) + 0.2 * (boundsMiddle[2] - piece.z);
    return Convex.norm(x, y, z) - 0.4 * piece.core().radius();
  }
}
