package dev.cover.internal.ros.planning;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.ros.outcome.RefusedException;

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
        task, new Retimer(task.model().plant()).reversed(trajectory), goal, start, path, fixedTime);
  }

  /** What is left of it for an arm that stands somewhere on it. */
  public PlannedTrajectory remainderFrom(double[] q) throws RefusedException {
    String remedy = "set scratch_timeout in a FORWARD or REVERSE request to plan from where it is";
    Trajectory rest = task.model().remainder(trajectory, q, remedy).trajectory();
    boolean atStart = task.model().isNear(q, trajectory.positions()[0], 0);
    return new PlannedTrajectory(task, rest, atStart ? start : "", goal, path, false);
  }
}
