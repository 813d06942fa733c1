package dev.cover.internal.ros.planning;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.query.ObstaclePoseSlot;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says whether what is left of one motion is still free. A lookup settles most new poses. When it
 * does not, the remainder is checked exactly, so a pose that jitters across the border of a cell,
 * or an obstacle that moves in behind the arm, causes no stop.
 */
public final class PathGuard {
  private final PlannedTrajectory plannedTrajectory;
  private final PathQuery query;
  private final double clearance;

  /** The last report of each obstacle that passed. The remainder only shrinks, so it still does. */
  private final @Nullable ObstacleObservation[] passed;

  /** One that asks for the scene's clearance. */
  public PathGuard(PlannedTrajectory plannedTrajectory) {
    this(plannedTrajectory, plannedTrajectory.task().scene().clearance());
  }

  /** One that asks for a clearance in metres, which is no more than the scene's. */
  public PathGuard(PlannedTrajectory plannedTrajectory, double clearance) {
    this.plannedTrajectory = plannedTrajectory;
    this.clearance = clearance;
    query = (PathQuery) plannedTrajectory.task().lookup().newQuery();
    passed = new ObstacleObservation[plannedTrajectory.task().scene().movable().size()];
  }

  /**
   * Refuses a pose that cannot be used or that is too near the remainder.
   *
   * @param observations in the base frame and in the order of the scene's obstacles
   * @param timed the course at any speed
   * @param from seconds into {@code timed}
   */
  public void check(List<ObstacleObservation> observations, Trajectory timed, double from)
      throws RefusedException {
    for (int i = 0; i < passed.length; i++) {
      check(i, observations.get(i), timed, from, timed.duration());
    }
  }

  /** Whether a pose is too near the part between two times. One that cannot be used is not. */
  public boolean isBlocked(
      List<ObstacleObservation> observations, Trajectory timed, double from, double to) {
    for (int i = 0; i < passed.length; i++) {
      try {
        check(i, observations.get(i), timed, from, to);
      } catch (RefusedException refusal) {
        if (refusal.code() == ResultCode.PATH_BLOCKED) {
          return true;
        }
      }
    }
    return false;
  }

  /** The refusal of a path that an obstacle is too near. */
  public static RefusedException blockedBy(SnappedPose pose) {
    double[] at = pose.xyzYaw();
    return RefusedException.of(
        ResultCode.PATH_BLOCKED,
        "%s at [%.3f, %.3f, %.3f] blocks the rest of the path",
        pose.obstacle().name(),
        at[0],
        at[1],
        at[2]);
  }

  private void check(
      int obstacle, ObstacleObservation observation, Trajectory timed, double from, double to)
      throws RefusedException {
    ObstacleObservation last = passed[obstacle];
    if (last != null && observation.isSameAs(last)) {
      return;
    }
    ObstaclePoseSlot slot = query.question().obstacle(obstacle);
    PoseSlots.set(slot, observation);
    boolean isClear =
        observation.X_FS() == null
            || (plannedTrajectory.path() >= 0
                && !Bits.has(query.signature(obstacle), plannedTrajectory.path()));
    if (!isClear) {
      checkExactly(slot, Trajectories.curves(timed, from, to));
    }
    passed[obstacle] = observation;
  }

  private void checkExactly(ObstaclePoseSlot slot, List<Curve> curves) throws RefusedException {
    PlacedObstacle placed = slot.snappedPose().enclosing(clearance);
    CollisionChecker checker =
        new CollisionChecker(plannedTrajectory.task().armAlone().with(List.of(placed)));
    for (Curve curve : curves) {
      if (!checker.isFree(curve)) {
        throw blockedBy(slot.snappedPose());
      }
    }
  }
}
