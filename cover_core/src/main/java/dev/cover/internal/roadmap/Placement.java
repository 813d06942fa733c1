package dev.cover.internal.roadmap;

import dev.cover.Status;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.Arrays;

/**
 * Where one obstacle is: the pose that was reported, snapped to the nearest pose of its region.
 *
 * <p>A report is accepted if snapping moves no point of the shape further than the obstacle's
 * tolerance. Poses are in the robot's base frame. Belongs to one thread; setting it allocates
 * nothing.
 */
public final class Placement {
  /** What is known of the obstacle. */
  public enum State {
    /** Nothing was reported. */
    MISSING(Status.INVALID),
    /** It is not in the cell. */
    ABSENT(Status.SOLVED),
    /** It is in its region, or was snapped to it. */
    PLACED(Status.SOLVED),
    /** A number was NaN or infinite. */
    NOT_FINITE(Status.INVALID),
    /** It can turn, and no yaw was given. */
    NO_YAW(Status.INVALID),
    /** Its quaternion is far from unit length. */
    BAD_QUATERNION(Status.INVALID),
    /** Snapping would move it further than its tolerance. */
    OUTSIDE(Status.OUT_OF_REGION);

    final Status status;

    State(Status status) {
      this.status = status;
    }
  }

  private static final double GRACE = 1e-6;
  private static final double QUATERNION_SLACK = 0.05;

  /** Past this, wrapping by subtraction would lose more than the certificates allow. */
  private static final double MOST_PLAIN_YAW = 1000;

  private final Movable obstacle;
  private final int[] coordinates;
  private final double[] low = new double[4];
  private final double[] high = new double[4];
  private final double[] perWidth = new double[4];
  private final double period;
  private final double[][] symmetries;
  private final double[] corners;

  private final double[] reported = new double[7];
  private final double[] snapped = new double[4];
  private final double[] R_WS = new double[9];
  private final double[] turned = new double[9];
  private int reportedCount;
  private double moved;
  private State state = State.MISSING;

  /** The snapped pose in the cube of the obstacle's tree. */
  final double[] unit = new double[4];

  /** Makes one that is {@link State#MISSING}. */
  public Placement(Movable obstacle) {
    this.obstacle = obstacle;
    PoseSpace space = PoseSpace.of(obstacle);
    coordinates = space.coordinates();
    period = space.yawPeriod();
    for (int c = 0; c < 4; c++) {
      low[c] = obstacle.region().range(c).low();
      high[c] = obstacle.region().range(c).high();
      perWidth[c] = Math.min(1 / space.width()[c], Double.MAX_VALUE);
    }
    symmetries = Symmetry.rotations(obstacle.shape());
    corners = Symmetry.corners(obstacle.shape());
  }

  public Movable obstacle() {
    return obstacle;
  }

  public State state() {
    return state;
  }

  /** Whether a lookup can use it: it is placed or absent. */
  public boolean isAccepted() {
    return state.status == Status.SOLVED;
  }

  /** A copy of x, y, z and yaw after snapping; meaningful while {@link State#PLACED}. */
  public double[] snapped() {
    return snapped.clone();
  }

  /** Forgets the last report. */
  public void clear() {
    state = State.MISSING;
  }

  /** Reports that the obstacle is not in the cell. */
  public void setAbsent() {
    state = State.ABSENT;
  }

  /** Reports a position alone, which is enough unless the obstacle can turn. */
  public void set(double x, double y, double z) {
    set(x, y, z, low[Region.YAW]);
    reportedCount = 3;
    if (period > 0 && high[Region.YAW] > low[Region.YAW] && state != State.NOT_FINITE) {
      state = State.NO_YAW;
    }
  }

  /** Reports an upright pose. */
  public void set(double x, double y, double z, double yaw) {
    reportedCount = 4;
    reported[Region.YAW] = yaw;
    if (!setPosition(x, y, z) || !Double.isFinite(yaw)) {
      state = State.NOT_FINITE;
      return;
    }
    snapped[Region.YAW] = period == 0 ? low[Region.YAW] : wrap(yaw);
    if (period == 0
        || (Math.abs(yaw) < MOST_PLAIN_YAW && snapped[Region.YAW] <= high[Region.YAW])) {
      accept(Math.sqrt(squaredShift(0, 0, 0)));
    } else {
      setRotation(0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2));
      accept(snapCorners());
    }
  }

  /** Reports a full pose, which may be tilted. The quaternion is normalised. */
  public void set(double x, double y, double z, double qx, double qy, double qz, double qw) {
    reportedCount = 7;
    reported[3] = qx;
    reported[4] = qy;
    reported[5] = qz;
    reported[6] = qw;
    double norm = Math.sqrt(qx * qx + qy * qy + qz * qz + qw * qw);
    if (!setPosition(x, y, z) || !Double.isFinite(norm)) {
      state = State.NOT_FINITE;
    } else if (Math.abs(norm - 1) > QUATERNION_SLACK) {
      state = State.BAD_QUATERNION;
    } else {
      setRotation(qx / norm, qy / norm, qz / norm, qw / norm);
      snapped[Region.YAW] = low[Region.YAW];
      if (obstacle.shape() instanceof Shape.Cylinder cylinder) {
        accept(rightCylinder(cylinder));
      } else {
        accept(period == 0 ? Math.sqrt(squaredShift(0, 0, 0)) : snapCorners());
      }
    }
  }

  /** Why the report was not accepted, naming the obstacle and the values; empty if it was. */
  public String problem() {
    return Refusals.ofPlacement(obstacle, state, Arrays.copyOf(reported, reportedCount), moved);
  }

  private boolean setPosition(double x, double y, double z) {
    reported[0] = x;
    reported[1] = y;
    reported[2] = z;
    snapped[0] = clamp(x, 0);
    snapped[1] = clamp(y, 1);
    snapped[2] = clamp(z, 2);
    return Double.isFinite(x) && Double.isFinite(y) && Double.isFinite(z);
  }

  private double clamp(double value, int c) {
    return value < low[c] ? low[c] : value > high[c] ? high[c] : value;
  }

  private void accept(double distance) {
    moved = distance;
    state = distance <= obstacle.tolerance() + GRACE ? State.PLACED : State.OUTSIDE;
    for (int d = 0; d < coordinates.length; d++) {
      int c = coordinates[d];
      double share = (snapped[c] - low[c]) * perWidth[c];
      unit[d] = share > 1 ? 1 : share;
    }
  }

  /** The same yaw inside the tree's range if it is there, or else in the first period of it. */
  private double wrap(double yaw) {
    double past = yaw - low[Region.YAW];
    if (past >= 0 && past * perWidth[Region.YAW] <= 1) {
      return yaw;
    }
    double wrapped = past - Math.floor(past / period) * period;
    return low[Region.YAW] + (wrapped > 0 ? wrapped : 0);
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
    double x = reported[0] - snapped[0] + dx;
    double y = reported[1] - snapped[1] + dy;
    double z = reported[2] - snapped[2] + dz;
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
      if (yaw > high[Region.YAW]) {
        boolean nearerHigh = yaw - high[Region.YAW] < low[Region.YAW] + period - yaw;
        yaw = nearerHigh ? high[Region.YAW] : low[Region.YAW];
      }
      double shift = squaredCornerShift(yaw + Math.rint((heading - yaw) / period) * period);
      if (shift < least) {
        least = shift;
        snapped[Region.YAW] = yaw;
      }
    }
    return Math.sqrt(least);
  }

  private double squaredCornerShift(double yaw) {
    double cos = Math.cos(yaw);
    double sin = Math.sin(yaw);
    double most = 0;
    for (int v = 0; v < corners.length; v += 3) {
      double x = corners[v];
      double y = corners[v + 1];
      double z = corners[v + 2];
      double dx = (turned[0] - cos) * x + (turned[1] + sin) * y + turned[2] * z;
      double dy = (turned[3] - sin) * x + (turned[4] - cos) * y + turned[5] * z;
      double dz = turned[6] * x + turned[7] * y + (turned[8] - 1) * z;
      most = Math.max(most, squaredShift(dx, dy, dz));
    }
    return most;
  }
}
