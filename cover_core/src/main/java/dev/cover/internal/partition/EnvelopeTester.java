package dev.cover.internal.partition;

import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import java.util.ArrayList;
import java.util.List;

/**
 * Tests cells against an edge's envelope: the poses at which the obstacle is too near what the arm
 * sweeps. The envelope is never built; a cell carries the segments that may reach it. One instance
 * serves one thread.
 */
final class EnvelopeTester {
  /**
   * Tuning: a segment is halved while it is looser than this fraction of the cell's radius. Less
   * frees cells sooner, and leaves each with more segments to test.
   */
  private static final double LOOSENESS = 0.35;

  private static final SweptSegment[] NO_PIECES = {};

  final CellPoses poses;
  private final ObstacleModel obstacle;
  private final Gjk gjk = new Gjk();
  private final List<SweptSegment> kept = new ArrayList<>();
  private final double[] xyz = new double[3];

  /** The middle and half sizes of a box around all the cell's placements. */
  private final double[] boundsMiddle = new double[3];

  private final double[] boundsHalf = new double[3];
  private final double slack;
  private double reach;

  /** With {@code slack} above zero, poses that far outside the envelope do not count as free. */
  EnvelopeTester(ObstacleModel obstacle, double slack) {
    this.slack = slack;
    this.obstacle = obstacle;
    poses = new CellPoses(obstacle);
  }

  /** Makes a cell the subject of what follows. */
  void setCell(Cell cell) {
    poses.setCell(cell);
    poses.placeAll(gjk.b);
    for (int c = 0; c < 3; c++) {
      double high = gjk.b.support(c == 0 ? 1 : 0, c == 1 ? 1 : 0, c == 2 ? 1 : 0);
      double low = -gjk.b.support(c == 0 ? -1 : 0, c == 1 ? -1 : 0, c == 2 ? -1 : 0);
      boundsMiddle[c] = (low + high) / 2;
      boundsHalf[c] = (high - low) / 2;
    }
    reach = obstacle.outerReach() + poses.yawChordError + slack;
  }

  /** The segments that may come too near a placement in the cell. None means proved free. */
  SweptSegment[] narrow(SweptSegment[] segments) {
    kept.clear();
    poses.placeAll(gjk.b);
    for (SweptSegment segment : segments) {
      narrow(segment);
    }
    return kept.toArray(NO_PIECES);
  }

  /** Whether any segment seems to come too near a placement in the cell. "No" is a proof. */
  boolean seemsToBlock(SweptSegment[] segments) {
    poses.placeAll(gjk.b);
    for (SweptSegment segment : segments) {
      if (seemsToBlock(segment)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the segment that looks deepest proves that every placement in the cell blocks. */
  boolean mustBlock(SweptSegment[] segments) {
    if (segments.length == 0 || obstacle.inner(poses.cell).reach() <= 0) {
      return false;
    }
    SweptSegment best = segments[0];
    for (SweptSegment segment : segments) {
      best = remoteness(segment) < remoteness(best) ? segment : best;
    }
    while (!best.isFinest() && best.radius - best.core().radius() > poses.radius / 2) {
      best = remoteness(best.earlier()) < remoteness(best.later()) ? best.earlier() : best.later();
    }
    return mustBlock(best, best.first);
  }

  /** The same for one part at one instant. What it blocks is convex, so the corners decide. */
  boolean mustBlock(SweptSegment segment, int instant) {
    int furthest = 0;
    for (int d = 0; d < poses.translationDims(); d++) {
      int c = obstacle.space.coordinates()[d];
      furthest |=
          boundsMiddle[c] > (c == 0 ? segment.x : c == 1 ? segment.y : segment.z) ? 1 << d : 0;
    }
    for (int corner = 0; corner < 1 << poses.translationDims(); corner++) {
      poses.corner(corner ^ furthest, xyz);
      if (!mustBlockAt(segment, instant, xyz)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether the obstacle at a position blocks a part at an instant, whatever its yaw in the cell.
   */
  boolean mustBlockAt(SweptSegment segment, int instant, double[] position) {
    ObstacleModel.Inner inner = obstacle.inner(poses.cell);
    segment.placeAt(instant, gjk.a);
    poses.place(inner.core(), position, CellPoses.MIDDLE_YAW, gjk.b);
    gjk.aim(position[0] - segment.x, position[1] - segment.y, position[2] - segment.z);
    return inner.reach() > Margins.ROUNDING
        && gjk.within(inner.reach() + segment.core().rounding() - Margins.ROUNDING);
  }

  private void narrow(SweptSegment segment) {
    if (isClear(segment)) {
      return;
    }
    if (segment.isFinest() || segment.looseness() <= LOOSENESS * poses.radius) {
      kept.add(segment);
    } else {
      narrow(segment.earlier());
      narrow(segment.later());
    }
  }

  private boolean seemsToBlock(SweptSegment segment) {
    if (isClear(segment)) {
      return false;
    }
    if (segment.isFinest() || gjk.upper() < reach - segment.looseness()) {
      return true;
    }
    // Most hits are deep, and show at the nearest instant with no need to halve the span.
    double blend = gjk.blend();
    segment.placeAt(
        (int) Math.round(segment.first + blend * (segment.last() - segment.first)), gjk.a);
    return gjk.within(reach + segment.core().rounding())
        || seemsToBlock(blend > 0.5 ? segment.later() : segment.earlier())
        || seemsToBlock(blend > 0.5 ? segment.earlier() : segment.later());
  }

  /**
   * Whether a segment is proved clear of every pose in the cell. The part stays within its margin
   * of the hull of its two end poses. The obstacle stays within the yaw's chord error of the hull
   * of its two extreme yaws, swept over the cell's positions. So it is enough that the two hulls
   * are further apart than those two amounts and the obstacle's reach. A sphere and a box around
   * them settle most cases before GJK is asked.
   */
  private boolean isClear(SweptSegment segment) {
    double x = outside(0, segment.x);
    double y = outside(1, segment.y);
    double z = outside(2, segment.z);
    double around = segment.radius + reach;
    if (x * x + y * y + z * z > around * around) {
      return true;
    }
    segment.place(gjk.a);
    gjk.aim(
        x + 0.1 * (boundsMiddle[0] - segment.x),
        y + 0.1 * (boundsMiddle[1] - segment.y),
        z + 0.1 * (boundsMiddle[2] - segment.z));
    return gjk.apart(reach + segment.margin());
  }

  /** One coordinate of the way from a point to the bounds. */
  private double outside(int c, double point) {
    double way = boundsMiddle[c] - point;
    return way > boundsHalf[c]
        ? way - boundsHalf[c]
        : way < -boundsHalf[c] ? way + boundsHalf[c] : 0;
  }

  private double remoteness(SweptSegment segment) {
    double x = boundsMiddle[0] - segment.x;
    double y = boundsMiddle[1] - segment.y;
    double z = outside(2, segment.z) + 0.2 * (boundsMiddle[2] - segment.z);
    return Convex.norm(x, y, z) - 0.4 * segment.core().radius();
  }
}
