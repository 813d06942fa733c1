package dev.cover.internal.ros.planning;

import dev.cover.internal.cycle.Occupancy;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
    offer(new ObstaclePoseSlot(obstacle), observation);
  }

  /** The poses of those of some reports that are in their regions or on spots; null for others. */
  public static List<@Nullable SnappedPose> settled(
      Scene scene, List<@Nullable ObstacleObservation> reports) {
    List<@Nullable SnappedPose> poses = new ArrayList<>();
    Map<Integer, SnappedPose> outside = new TreeMap<>();
    for (ObstacleObservation report : reports) {
      Pose X_WS = report == null || !report.error().isEmpty() ? null : report.X_FS();
      ObstaclePoseSlot slot = new ObstaclePoseSlot(scene.movable().get(poses.size()));
      if (X_WS != null) {
        slot.set(X_WS.x(), X_WS.y(), X_WS.z(), X_WS.qx(), X_WS.qy(), X_WS.qz(), X_WS.qw());
        if (slot.state() == ObstaclePoseSlot.State.OUTSIDE) {
          outside.put(poses.size(), anywhere(slot.obstacle(), X_WS));
        }
      }
      poses.add(slot.state() == ObstaclePoseSlot.State.PLACED ? slot.poseForGrasping() : null);
    }
    outside.forEach(
        (number, pose) ->
            Occupancy.seat(scene, number, pose, poses, Occupancy.TWO_REPORTS)
                .ifPresent(seat -> poses.set(number, seat.pose())));
    return poses;
  }

  /** A report of a pose, without its excess. */
  public static ObstacleObservation reportOf(SnappedPose pose) {
    double[] at = pose.xyzYaw();
    double half = at[Region.YAW] / 2;
    return new ObstacleObservation(
        pose.obstacle().name(),
        "",
        new Pose(at[0], at[1], at[2], 0, 0, Math.sin(half), Math.cos(half)),
        Stamp.TIMELESS);
  }

  /** Sets a report, and leaves it to the question whether it may be outside its region. */
  public static void offer(ObstaclePoseSlot slot, ObstacleObservation observation)
      throws RefusedException {
    try {
      set(slot, observation);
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
    return SnappedPose.upright(
        obstacle,
        new double[] {X_WS.x(), X_WS.y(), X_WS.z(), yaw},
        sine / Math.hypot(sine, Math.hypot(X_WS.qz(), X_WS.qw())));
  }
}
