package dev.cover.internal.query;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.geometry.Symmetry;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.roadmap.Extent;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;

/**
 * Finds the pose of an obstacle's region that stands for a report, and bounds how far the true pose
 * can be from it. It allocates nothing.
 */
final class Snapper {
  /** An excess under this, in metres, is arithmetic, which every proof has paid for. */
  private static final double MIN_EXCESS = 1e-9;

  private final Movable obstacle;
  private final double lowYaw;
  private final double highYaw;
  private final double period;
  private final boolean spansMoreThanAPeriod;
  private final double[][] symmetries;
  private final double[] corners;
  private final double[] anchor;
  private final boolean turns;
  private final double[] offset = new double[3];
  private final double[] R_WS = new double[9];
  private final double[] turned = new double[9];

  /** The reported rotation less the snapped one, under the symmetry that fits best. */
  private final double[] difference = new double[9];

  /** x, y, z and yaw after {@link #snap}. */
  final double[] snapped = new double[4];

  Snapper(Movable obstacle, PoseSpace space) {
    this.obstacle = obstacle;
    lowYaw = obstacle.region().yaw().low();
    highYaw = obstacle.region().yaw().high();
    period = space.yawPeriod();
    spansMoreThanAPeriod = space.width()[Region.YAW] > period;
    symmetries = Symmetry.rotations(obstacle.shape());
    corners = Symmetry.corners(obstacle.shape());
    anchor = Extent.of(obstacle.shape()).anchor();
    turns = space.turns();
  }

  /**
   * The yaw at which the tree keeps a given one: in the first period of its range, unless the tree
   * has the yaw itself further on. It may be above the region.
   */
  double wrap(double yaw) {
    if (period == 0) {
      return lowYaw;
    }
    if (spansMoreThanAPeriod && yaw >= lowYaw && yaw <= highYaw) {
      return yaw;
    }
    double wrapped = yaw - Math.floor((yaw - lowYaw) / period) * period;
    return wrapped > lowYaw ? wrapped : lowYaw;
  }

  /** Snaps x, y, z and a unit quaternion, and says how far that moves any point of the shape. */
  double snap(double[] position, double qx, double qy, double qz, double qw) {
    for (int c = 0; c < offset.length; c++) {
      Region.Range range = obstacle.region().range(c);
      snapped[c] = Math.min(Math.max(position[c], range.low()), range.high());
      offset[c] = position[c] - snapped[c];
    }
    snapped[Region.YAW] = lowYaw;
    setRotation(qx, qy, qz, qw);
    if (obstacle.shape() instanceof Shape.Cylinder cylinder) {
      return rightCylinder(cylinder);
    }
    return period == 0 ? Math.sqrt(squaredShift(0, 0, 0)) : snapCorners();
  }

  /**
   * Follows an accepted {@link #snap}. Shifts {@link #snapped} to put the anchor as near to where
   * it was reported as the region allows, and returns the {@linkplain SnappedPose#excess excess}.
   *
   * <p>The true anchor is within the tolerance of the reported one, and projecting onto a box
   * brings no two points further apart. So a shape that cannot turn has no excess.
   */
  double settle(double[] position) {
    for (int c = 0; period > 0 && c < offset.length; c++) {
      Region.Range range = obstacle.region().range(c);
      double wanted = position[c] + turnedBy(c, anchor[0], anchor[1], anchor[2]);
      snapped[c] = Math.min(Math.max(wanted, range.low()), range.high());
      offset[c] = position[c] - snapped[c];
    }
    double excess = canHaveExcess() ? excess() : 0;
    return excess < MIN_EXCESS ? 0 : excess;
  }

  boolean canHaveExcess() {
    return turns && obstacle.tolerance() > 0;
  }

  /**
   * Between two upright poses, all points of a vertical line move alike. So a box is judged at half
   * its height, where a tilt moves it least.
   */
  private double excess() {
    double tolerance = obstacle.tolerance();
    Region.Range heights = obstacle.region().z();
    boolean isBox = obstacle.shape() instanceof Shape.Box;
    double most = 0;
    for (int v = 0; v < corners.length; v += 3) {
      double z = isBox ? 0 : corners[v + 2];
      double dx = offset[0] + turnedBy(0, corners[v], corners[v + 1], z);
      double dy = offset[1] + turnedBy(1, corners[v], corners[v + 1], z);
      double dz = offset[2] + turnedBy(2, corners[v], corners[v + 1], z);
      if (heights.width() == 0) {
        double level = Math.sqrt(Math.max(0, tolerance * tolerance - dz * dz));
        most = Math.max(most, Convex.norm(dx, dy, 0) + level - tolerance);
      } else {
        boolean canFollow = snapped[2] != (dz > 0 ? heights.high() : heights.low());
        most = Math.max(most, Convex.norm(dx, dy, canFollow ? dz : 0));
      }
    }
    return most;
  }

  /** One coordinate of how far the report's orientation alone displaces a point. */
  private double turnedBy(int row, double x, double y, double z) {
    return difference[3 * row] * x + difference[3 * row + 1] * y + difference[3 * row + 2] * z;
  }

  private void setRotation(double x, double y, double z, double w) {
    R_WS[0] = 1 - 2 * (y * y + z * z);
    R_WS[1] = 2 * (x * y - z * w);
    R_WS[2] = 2 * (x * z + y * w);
    R_WS[3] = 2 * (x * y + z * w);
    R_WS[4] = 1 - 2 * (x * x + z * z);
    R_WS[5] = 2 * (y * z - x * w);
    R_WS[6] = 2 * (x * z - y * w);
    R_WS[7] = 2 * (y * z + x * w);
    R_WS[8] = 1 - 2 * (x * x + y * y);
  }

  /** How far snapping moves a point that the change of orientation alone displaces as given. */
  private double squaredShift(double dx, double dy, double dz) {
    double x = offset[0] + dx;
    double y = offset[1] + dy;
    double z = offset[2] + dz;
    return x * x + y * y + z * z;
  }

  /** Stands a cylinder on its nearer end. The rim moves most in the plane in which it leans. */
  private double rightCylinder(Shape.Cylinder cylinder) {
    double up = R_WS[8] < 0 ? -1 : 1;
    double cos = up * R_WS[8];
    double sin = Math.sqrt(R_WS[2] * R_WS[2] + R_WS[5] * R_WS[5]);
    double leanX = sin > 0 ? up * R_WS[2] / sin : 0;
    double leanY = sin > 0 ? up * R_WS[5] / sin : 0;
    double most = 0;
    for (int corner = 0; corner < 4; corner++) {
      double out = (2 * (corner & 1) - 1) * cylinder.radius();
      double along = ((corner >> 1) - 0.5) * cylinder.height();
      double across = out * (cos - 1) + along * sin;
      double rise = along * (cos - 1) - out * sin;
      most = Math.max(most, squaredShift(across * leanX, across * leanY, rise));
    }
    return Math.sqrt(most);
  }

  /** Picks the symmetry and the yaw of the region that move the corners least. */
  private double snapCorners() {
    double least = Double.POSITIVE_INFINITY;
    for (double[] symmetry : symmetries) {
      for (int i = 0; i < 9; i++) {
        int row = i - i % 3;
        turned[i] =
            R_WS[row] * symmetry[i % 3]
                + R_WS[row + 1] * symmetry[3 + i % 3]
                + R_WS[row + 2] * symmetry[6 + i % 3];
      }
      double heading = Math.atan2(turned[3] - turned[1], turned[0] + turned[4]);
      double yaw = wrap(heading);
      if (yaw > highYaw) {
        boolean nearerHigh = yaw - highYaw < lowYaw + period - yaw;
        yaw = nearerHigh ? highYaw : lowYaw;
      }
      subtractYaw(yaw + Math.rint((heading - yaw) / period) * period);
      double shift = squaredCornerShift();
      if (shift < least) {
        least = shift;
        snapped[Region.YAW] = yaw;
        System.arraycopy(turned, 0, difference, 0, difference.length);
      }
    }
    return Math.sqrt(least);
  }

  private void subtractYaw(double yaw) {
    double cos = Math.cos(yaw);
    double sin = Math.sin(yaw);
    turned[0] -= cos;
    turned[1] += sin;
    turned[3] -= sin;
    turned[4] -= cos;
    turned[8] -= 1;
  }

  private double squaredCornerShift() {
    double most = 0;
    for (int v = 0; v < corners.length; v += 3) {
      double x = corners[v];
      double y = corners[v + 1];
      double z = corners[v + 2];
      double dx = turned[0] * x + turned[1] * y + turned[2] * z;
      double dy = turned[3] * x + turned[4] * y + turned[5] * z;
      double dz = turned[6] * x + turned[7] * y + turned[8] * z;
      most = Math.max(most, squaredShift(dx, dy, dz));
    }
    return most;
  }
}
