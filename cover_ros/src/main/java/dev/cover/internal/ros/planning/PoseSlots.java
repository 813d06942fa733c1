package dev.cover.internal.ros.planning;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.scene.Movable;
import org.jspecify.annotations.Nullable;

/** Turns reports into the placements that a lookup takes. */
public final class PoseSlots {
  private PoseSlots() {}

  /** The pose that stands for a report in the base frame; null if the obstacle is absent. */
  public static @Nullable SnappedPose snap(Movable obstacle, ObstacleObservation observation)
      throws RefusedException {
    ObstaclePoseSlot slot = new ObstaclePoseSlot(obstacle);
    set(slot, observation);
    return observation.X_FS() == null ? null : slot.snappedPose();
  }

  /** Snaps a report in the base frame to its obstacle's region, or refuses it. */
  public static void set(ObstaclePoseSlot slot, ObstacleObservation observation)
      throws RefusedException {
    if (!observation.error().isEmpty()) {
      throw new RefusedException(
          ResultCode.INVALID, observation.name() + " " + observation.error());
    }
    Pose pose = observation.X_FS();
    if (pose == null) {
      slot.setAbsent();
    } else {
      slot.set(pose.x(), pose.y(), pose.z(), pose.qx(), pose.qy(), pose.qz(), pose.qw());
    }
    if (!slot.isAccepted()) {
      boolean isOutside = slot.state() == ObstaclePoseSlot.State.OUTSIDE;
      throw new RefusedException(
          isOutside ? ResultCode.OUT_OF_REGION : ResultCode.INVALID, slot.error());
    }
  }

  /** Refuses a report that is no pose at all. It may be outside the region. */
  public static void requireWellFormed(Movable obstacle, ObstacleObservation observation)
      throws RefusedException {
    try {
      snap(obstacle, observation);
    } catch (RefusedException refusal) {
      if (refusal.code() != ResultCode.OUT_OF_REGION) {
        throw refusal;
      }
    }
  }

  /** An upright pose, in or out of the region, with an excess that covers any tilt. */
  public static SnappedPose anywhere(Movable obstacle, Pose X_WS) {
    // The quaternion's x and y together are the sine of half the tilt.
    double sine = Math.hypot(X_WS.qx(), X_WS.qy());
    double yaw = 2 * Math.atan2(X_WS.qz(), X_WS.qw());
    return SnappedPose.upright(obstacle, new double[] {X_WS.x(), X_WS.y(), X_WS.z(), yaw}, sine / Math.hypot(sine, Math.hypot(X_WS.qz(), X_WS.qw())));
  }
}
