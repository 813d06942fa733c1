package dev.cover.internal.ros.pickplace;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.execution.Arrangement;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Follows the object that is picked, while it stands: where it was found, or on its spot.
 *
 * <p>The hand hides it when it is near, and a spot is often out of every camera's view. So silence
 * stops the arm only before the first approach. A report that shows it elsewhere always counts.
 */
final class ObjectWatch {
  /** Tuning: metres by which an object may settle, or an exact report be rounded. */
  private static final double SETTLING = 0.001;

  private final CycleState state;
  private final Arrangement arrangement;
  private final Movable object;
  private final double[] expected;

  /** Accepts the reports that can be of the object at the expected pose. */
  private final ObstaclePoseSlot unmoved;

  ObjectWatch(CycleState state, Arrangement arrangement, boolean isOnSpot) {
    this.state = state;
    this.arrangement = arrangement;
    object = state.planned.rules().object;
    expected = isOnSpot ? state.planned.cycle().placed() : state.planned.cycle().picked();
    // Two reports of one true pose differ by up to twice the tolerance. Where the arm has put the
    // object, its own deviation adds to that.
    double slack = 2 * object.tolerance() + SETTLING;
    slack += hasBeenHeld() ? state.planned.task().scene().clearance() : 0;
    Region point =
        new Region(
            only(expected[0]), only(expected[1]), only(expected[2]), only(expected[Region.YAW]));
    unmoved = new ObstaclePoseSlot(new Movable(object.name(), object.shape(), point, slack));
  }

  /**
   * Throws unless the object is still where it is to be grasped.
   *
   * @param mayBeHidden whether the hand is so near that it can hide the object
   */
  void requireUnmoved(boolean mayBeHidden) throws RefusedException {
    boolean mustBeSeen = !mayBeHidden && !hasBeenHeld();
    ObstacleObservation seen =
        mustBeSeen ? arrangement.current(index()) : ifLetGo(arrangement.lastSighting(index()));
    if (seen != null && !isUnmoved(seen)) {
      Pose pose = seen.X_FS();
      throw RefusedException.of(
          ResultCode.OBJECT_MOVED,
          "%s was to be grasped at [%.3f, %.3f, %.3f], but is now %s",
          object.name(),
          expected[0],
          expected[1],
          expected[2],
          pose == null
              ? "absent"
              : String.format(
                  Locale.ROOT,
                  "moved or turned, at [%.3f, %.3f, %.3f]",
                  pose.x(),
                  pose.y(),
                  pose.z()));
    }
  }

  /** Throws unless there is a fresh report from after the object was lost. */
  void requireFound() throws RefusedException {
    if (ifLetGo(arrangement.current(index())) == null) {
      throw RefusedException.of(
          ResultCode.STALE,
          "%s has not been reported since it was lost; report where it is, or that it is absent",
          object.name());
    }
  }

  /**
   * Where the object was last seen, if that is not where the step was proved for; else null. The
   * carry was proved with it in the hand, so one that is lost is displaced wherever it is.
   */
  @Nullable SnappedPose displaced() throws RefusedException {
    ObstacleObservation seen = ifLetGo(arrangement.lastKnown(index()));
    if (seen == null || (isUnmoved(seen) && state.hand != CycleState.Hand.LOST)) {
      return null;
    }
    Pose pose = seen.X_FS();
    return pose == null ? null : standingFor(pose);
  }

  private @Nullable ObstacleObservation ifLetGo(@Nullable ObstacleObservation seen) {
    return seen != null && seen.stamp().measured() > state.letGoAt ? seen : null;
  }

  private boolean isUnmoved(ObstacleObservation seen) throws RefusedException {
    try {
      PoseSlots.set(unmoved, seen);
      return seen.X_FS() != null;
    } catch (RefusedException refusal) {
      if (refusal.code() != ResultCode.OUT_OF_REGION) {
        throw refusal;
      }
      return false;
    }
  }

  /** An upright pose anywhere, with an excess that covers any tilt: it may have fallen over. */
  private SnappedPose standingFor(Pose pose) {
    double[] corners = Convex.of(object.shape(), Poses.IDENTITY).boxCorners();
    double radius = 0;
    for (int i = 0; i < corners.length; i += 3) {
      radius = Math.max(radius, Convex.norm(corners[i], corners[i + 1], corners[i + 2]));
    }
    radius += Convex.of(object.shape(), Poses.IDENTITY).rounding();
    // The quaternion's x and y together are the sine of half the tilt.
    double excess = 2 * radius * Math.hypot(pose.qx(), pose.qy());
    double yaw = 2 * Math.atan2(pose.qz(), pose.qw());
    return new SnappedPose(object, new double[] {pose.x(), pose.y(), pose.z(), yaw}, excess);
  }

  private boolean hasBeenHeld() {
    return state.letGoAt != Long.MIN_VALUE;
  }

  private int index() {
    return state.planned.rules().job.object();
  }

  private static Region.Range only(double value) {
    return new Region.Range(value, value);
  }
}
