package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.roadmap.Neighbourhood;
import dev.cover.internal.roadmap.SnappedPose;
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
public final class ObstaclePoseSlot {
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
  private static final double MAX_PLAIN_YAW = 1000;

  private final Movable obstacle;
  private final Snapper snapper;
  private final boolean needsYaw;
  private final Span spanX;
  private final Span spanY;
  private final Span spanZ;
  private final Span spanYaw;

  /** The last report that was not plainly inside the region, and how far snapping moved it. */
  private final double[] reported = new double[7];

  private int reportedCount;
  private double reportedYaw;
  private double halfTiltSine;
  private double moved;
  private double excess;

  /** The yaw that was reported, before any symmetry of the shape was taken out of it. */
  private double heading;

  private State state = State.MISSING;

  /** The snapped pose in the cube of the obstacle's tree; zero past its dimensions. */
  final double[] unit = new double[4];

  /** One coordinate of the region, and its place in the cube. */
  private static final class Span {
    final double low;
    final double high;
    final double perWidth;
    final int dimension;
    double value;

    Span(Movable obstacle, PoseSpace space, int coordinate) {
      low = obstacle.region().range(coordinate).low();
      high = obstacle.region().range(coordinate).high();
      perWidth = Math.min(1 / space.width()[coordinate], Double.MAX_VALUE);
      dimension = Arrays.binarySearch(space.coordinates(), coordinate);
    }

    boolean holds(double candidate) {
      return candidate >= low && candidate <= high;
    }

    void set(double inside, double[] unit) {
      value = inside;
      if (dimension >= 0) {
        unit[dimension] = (inside - low) * perWidth;
      }
    }
  }

  /** Makes one that is {@link State#MISSING}. */
  public ObstaclePoseSlot(Movable obstacle) {
    this.obstacle = obstacle;
    PoseSpace space = PoseSpace.of(obstacle);
    snapper = new Snapper(obstacle, space);
    needsYaw = space.turns();
    spanX = new Span(obstacle, space, 0);
    spanY = new Span(obstacle, space, 1);
    spanZ = new Span(obstacle, space, 2);
    spanYaw = new Span(obstacle, space, Region.YAW);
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
    return new double[] {spanX.value, spanY.value, spanZ.value, spanYaw.value};
  }

  /** The snapped pose and what it leaves open; meaningful while {@link State#PLACED}. */
  public SnappedPose snappedPose() {
    return new SnappedPose(obstacle, snapped(), excess);
  }

  /**
   * The snapped pose, for an object that is to be grasped. Of the yaws of its region at which its
   * shape looks the same, it has the nearest to the report, since grasps are given in its frame.
   */
  public SnappedPose poseForGrasping() {
    double[] pose = snapped();
    Region.Range range = obstacle.region().yaw();
    double period = PoseSpace.of(obstacle).yawPeriod();
    if (period == 0) {
      double nearest = range.middle() + Math.IEEEremainder(heading - range.middle(), Math.TAU);
      pose[Region.YAW] = Math.clamp(nearest, range.low(), range.high());
    } else {
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k < Math.round(Math.TAU / period); k++) {
        double yaw = spanYaw.value + k * period;
        double apart = Math.abs(Math.IEEEremainder(yaw - heading, Math.TAU));
        if (apart < least && range.holdsAngle(yaw)) {
          least = apart;
          pose[Region.YAW] = yaw;
        }
      }
    }
    return new SnappedPose(obstacle, pose, excess);
  }

  /** The report itself, stood upright; meaningful while {@link State#OUTSIDE}. */
  SnappedPose asReported() {
    return SnappedPose.upright(
        obstacle, new double[] {reported[0], reported[1], reported[2], reportedYaw}, halfTiltSine);
  }

  /** Whether it is placed, and its true pose may be beyond the tolerance of the snapped one. */
  boolean hasExcess() {
    return state == State.PLACED && excess > 0;
  }

  /** ORs into {@code blocked} the paths that the {@linkplain #hasExcess excess} puts at risk. */
  void addBlockedPaths(Neighbourhood around, long[] blocked) {
    if (hasExcess()) {
      around.addBlockedPaths(snapper.snapped, excess, blocked);
    }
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
    set(x, y, z, spanYaw.low);
    reportedCount = 3;
    heading = 0;
    if (needsYaw && state != State.NOT_FINITE) {
      state = State.NO_YAW;
    }
  }

  /** Reports an upright pose. */
  public void set(double x, double y, double z, double yaw) {
    double wrapped = snapper.wrap(yaw);
    heading = yaw;
    boolean inside = spanX.holds(x) && spanY.holds(y) && spanZ.holds(z) && wrapped <= spanYaw.high;
    if (inside && Math.abs(yaw) < MAX_PLAIN_YAW) {
      excess = 0;
      place(x, y, z, wrapped);
    } else {
      set(x, y, z, 0, 0, Math.sin(yaw / 2), Math.cos(yaw / 2));
      reported[Region.YAW] = yaw;
      reportedCount = 4;
    }
  }

  /** Reports a full pose, which may be tilted. The quaternion is normalised. */
  public void set(double x, double y, double z, double qx, double qy, double qz, double qw) {
    reportedCount = 7;
    reported[0] = x;
    reported[1] = y;
    reported[2] = z;
    reported[3] = qx;
    reported[4] = qy;
    reported[5] = qz;
    reported[6] = qw;
    double norm = Math.sqrt(qx * qx + qy * qy + qz * qz + qw * qw);
    if (!(Double.isFinite(x)
        && Double.isFinite(y)
        && Double.isFinite(z)
        && Double.isFinite(norm))) {
      state = State.NOT_FINITE;
    } else if (Math.abs(norm - 1) > QUATERNION_SLACK) {
      state = State.BAD_QUATERNION;
    } else {
      heading = 2 * Math.atan2(qz, qw);
      reportedYaw = heading;
      halfTiltSine = Math.sqrt(qx * qx + qy * qy) / norm;
      moved = snapper.snap(reported, qx / norm, qy / norm, qz / norm, qw / norm);
      boolean isNear = moved <= obstacle.tolerance() + GRACE;
      excess = isNear ? snapper.settle(reported) : 0;
      double[] snapped = snapper.snapped;
      place(snapped[0], snapped[1], snapped[2], snapped[Region.YAW]);
      state = isNear ? State.PLACED : State.OUTSIDE;
    }
  }

  /** Why the report was not accepted, naming the obstacle and the values; empty if it was. */
  public String error() {
    return ErrorMessages.ofPlacement(
        obstacle, state, Arrays.copyOf(reported, reportedCount), moved);
  }

  private void place(double x, double y, double z, double yaw) {
    spanX.set(x, unit);
    spanY.set(y, unit);
    spanZ.set(z, unit);
    spanYaw.set(yaw, unit);
    state = State.PLACED;
  }
}
