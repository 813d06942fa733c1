package dev.cover.internal.partition;

import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.scene.Region;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a cell so that every placement on the blocked side is proved too near one part at one
 * instant.
 *
 * <p>At one yaw, the positions that block a convex part form a convex set: the Minkowski difference
 * of the two, inflated by the reach. Call the cell's edges along one axis its columns. On each we
 * find a blocked position near the boundary (the top), and one no higher than the cell's far face
 * (the bottom). A blend of tops is blocked, and so is a blend of bottoms, and therefore all that
 * lies between the two. Across yaw a blend errs by {@link #yawError}, which is taken off the reach.
 * One instance serves one thread.
 */
final class BlockedSidePlaneFitter {
  /** Tuning: Newton steps for one top. Giving up only leaves the cell without an inner cut. */
  private static final int MAX_STEPS = 4;

  private static final int NO_YAW = -1;

  private final EnvelopeTester envelope;
  private final CellPoses poses;
  private final Gjk gjk = new Gjk();
  private final double[] xyz = new double[3];
  private final double[] corners = new double[16];

  // By corner. Heights are measured from the cell's middle towards the free side. The obstacle's
  // witness is at offset (along, across) from the arm's when it stands at that height.
  private final double[] heights = new double[16];
  private final double[] alongs = new double[16];
  private final double[] acrosses = new double[16];
  private final double[][] witnesses = new double[16][3];

  // Where the obstacle stood for the last distance from this part, if there was one.
  private final double[] lastXyz = new double[3];
  private int lastYaw;
  private final double[] move = new double[Rigid.SIZE];

  private int dimension;
  private int axis;
  private double up;

  BlockedSidePlaneFitter(EnvelopeTester envelope) {
    this.envelope = envelope;
    poses = envelope.poses;
  }

  /** Null if no proof is found. The outer cut and its direction say where to look. */
  @Nullable CutPlane cut(SweptSegment segment, int instant, double[] normal, CutPlane outer) {
    double slope = chooseAxis(outer);
    if (!(slope > 1e-3)) {
      return null;
    }
    double reach = poses.obstacle.reach + segment.core().rounding() - Margins.ROUNDING;
    int count = 1 << poses.cell.centre.length;
    segment.placeAt(instant, gjk.a);
    gjk.aim(normal[0], normal[1], normal[2]);
    lastYaw = NO_YAW;
    for (int corner = 0; corner < count; corner++) {
      if (isColumn(corner) && !findTop(corner, outer, slope, reach)) {
        return null;
      }
    }
    reach -= yawError();
    for (int corner = 0; corner < count; corner++) {
      if (isColumn(corner)) {
        if (!(acrosses[corner] < reach)) {
          return null;
        }
        // The same witnesses stay within reach over this much of the column, either way.
        double chord = Math.sqrt(reach * reach - acrosses[corner] * acrosses[corner]);
        double top = heights[corner] - alongs[corner] + chord;
        heights[corner] = top;
        alongs[corner] = 2 * chord;
        corners[corner] = slope * (-up * poses.half[axis] - top);
        corners[corner | 1 << dimension] = slope * (up * poses.half[axis] - top);
      }
    }
    return hasBottom(segment, instant, slope) ? CutPlane.above(poses.cell, corners) : null;
  }

  /** Picks the sliding dimension that the cut is steepest in, and returns its slope per metre. */
  private double chooseAxis(CutPlane outer) {
    PoseSpace space = poses.obstacle.space;
    double steepest = 0;
    for (int d = 0; d < poses.translationDims(); d++) {
      double slope = outer.coefficients()[d] / space.width()[space.coordinates()[d]];
      if (Math.abs(slope) > steepest) {
        steepest = Math.abs(slope);
        dimension = d;
        axis = space.coordinates()[d];
        up = Math.signum(slope);
      }
    }
    return steepest;
  }

  private boolean isColumn(int corner) {
    return (corner >> dimension & 1) == 0;
  }

  /** Newton's method on the distance, down from the outer cut. */
  private boolean findTop(int corner, CutPlane outer, double slope, double reach) {
    Cell cell = poses.cell;
    double value = outer.middle(cell);
    for (int d = 0; d < cell.half.length; d++) {
      value +=
          d == dimension ? 0 : outer.coefficients()[d] * cell.half[d] * (2 * (corner >> d & 1) - 1);
    }
    double height = -value / slope;
    for (int step = 0; step < MAX_STEPS; step++) {
      column(corner, height);
      double distance = distance(corner >> poses.translationDims());
      double along = up * gjk.offset(axis);
      heights[corner] = height;
      alongs[corner] = along;
      acrosses[corner] = Convex.norm(gjk.offset((axis + 1) % 3), gjk.offset((axis + 2) % 3), 0);
      double target = reach - poses.yawChordError;
      if (distance < target || (distance - target) * distance < 0.1 * along * along) {
        for (int c = 0; c < 3; c++) {
          witnesses[corner][c] = gjk.witness(c) - xyz[c];
        }
        return true;
      }
      if (!(along > 0)) {
        return false;
      }
      height -= (distance - target) * distance / along;
    }
    return false;
  }

  /**
   * How far a blend of the witnesses at the two yaws may be from a real point of the obstacle.
   *
   * <p>Let b0 and b1 be the witnesses in the obstacle's frame, R0 and R1 the rotations at the
   * cell's two yaws, h half the angle between them, and t the fraction of the way. The core is
   * convex, so b = (1 - t) b0 + t b1 is in it, and its true place is within the yaw's chord error
   * of ((1 - t) R0 + t R1) b. That differs from the blend (1 - t) R0 b0 + t R1 b1 by t (1 - t) (R0
   * - R1) (b1 - b0). Now t (1 - t) is at most 1/4, and R0 - R1 stretches a level vector by at most
   * 2h and drops an upright one. So the difference is at most h/2 times the level distance from b0
   * to b1.
   */
  private double yawError() {
    if (!poses.turns()) {
      return 0;
    }
    double furthest = 0;
    int half = 1 << poses.translationDims();
    for (int corner = 0; corner < half; corner++) {
      if (isColumn(corner)) {
        poses.turn(witnesses[corner], CellPoses.LOW_YAW, CellPoses.HIGH_YAW, xyz);
        double[] high = witnesses[corner + half];
        furthest = Math.max(furthest, Convex.norm(xyz[0] - high[0], xyz[1] - high[1], 0));
      }
    }
    return poses.yawChordError + furthest * poses.half[Region.YAW] / 2;
  }

  /**
   * Whether each column has a position at or below the cell's far face that blocks at every yaw.
   * Where to try is a guess; the test there is a proof.
   */
  private boolean hasBottom(SweptSegment segment, int instant, double slope) {
    int half = 1 << poses.translationDims();
    double floor = -poses.half[axis];
    for (int corner = 0; corner < half; corner++) {
      if (!isColumn(corner) || (!poses.turns() && heights[corner] - alongs[corner] <= floor)) {
        continue;
      }
      double top = Math.min(heights[corner], heights[poses.turns() ? corner + half : corner]);
      column(
          corner,
          Math.min(
              floor,
              top - 2 * poses.obstacle.lever * poses.half[Region.YAW] / Math.max(slope, 0.5)));
      if (!envelope.mustBlockAt(segment, instant, xyz)) {
        return false;
      }
    }
    return true;
  }

  /** An upper bound on the distance to the obstacle at {@link #xyz} and one of the cell's yaws. */
  private double distance(int yaw) {
    poses.place(poses.obstacle.core, xyz, yaw, gjk.b);
    double distance;
    if (lastYaw == NO_YAW) {
      distance = gjk.distance(Double.POSITIVE_INFINITY, poses.tolerance());
    } else {
      poses.move(lastXyz, lastYaw, xyz, yaw, move);
      distance = gjk.distanceAfter(move, poses.tolerance());
    }
    System.arraycopy(xyz, 0, lastXyz, 0, 3);
    lastYaw = yaw;
    return distance;
  }

  private void column(int corner, double height) {
    poses.corner(corner, xyz);
    xyz[axis] = poses.middle[axis] + up * height;
  }
}
