package dev.cover.internal.ros.planning;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Ramps;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;

/**
 * A motion that is ready to be timed and sent.
 *
 * @param trajectory at full speed
 * @param start empty if it begins at no pose of the scene
 * @param path the stored path that it lies on, in either direction, or -1
 * @param fixedTime whether a lookup alone found it
 */
public record PlannedTrajectory(
    TaskPlanner task,
    Trajectory trajectory,
    String start,
    String goal,
    int path,
    boolean fixedTime) {

  /** The same, from its goal to its start. */
  public PlannedTrajectory reversed() {
    return new PlannedTrajectory(
        task, Trajectories.reversed(trajectory), goal, start, path, fixedTime);
  }

  /** What is left of it for an arm that stands somewhere on it. */
  public PlannedTrajectory remainderFrom(double[] q) throws RefusedException {
    TrajectoryProjection place = TrajectoryProjection.on(trajectory, task.deviation(), q);
    double[] onPath = Trajectories.position(trajectory, place.time());
    if (!task.isWithinClearance(q, onPath, 0)) {
      throw new RefusedException(
          ResultCode.NOT_AT_START,
          task.whyNotNear(q, onPath, 0, "the last path")
              + "; set scratch_timeout in a FORWARD or REVERSE request to plan from where it is");
    }
    Trajectory rest =
        Ramps.resume(task.scene().robot(), trajectory, place.time())
            .orElseThrow(
                () ->
                    new RefusedException(
                        ResultCode.UNCOVERED, "no start from here keeps within the limits"));
    boolean atStart = task.isWithinClearance(q, trajectory.positions()[0], 0);
    return new PlannedTrajectory(task, rest, atStart ? start : "", goal, path, false);
  }
}
