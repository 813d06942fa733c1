package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.PathGuard;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;

/**
 * Runs the code that watches and brakes, on no arm at all. A first stop would otherwise load its
 * classes and run in the interpreter, at the worst possible moment.
 */
public final class BrakeWarmUp {
  private static final int ROUNDS = 12;

  private BrakeWarmUp() {}

  /** Uses nothing of the lookup that changes, so any thread may call it. */
  public static void run(Lookup lookup) {
    TaskPlanner task = new TaskPlanner(lookup);
    if (task.plannedTrajectories().isEmpty()) {
      return;
    }
    Trajectory path = task.plannedTrajectories().getFirst().trajectory();
    List<ObstacleObservation> observations =
        task.scene().movable().stream()
            .map(
                obstacle ->
                    new ObstacleObservation(
                        obstacle.name(), "", PracticePoses.centre(obstacle), Stamp.TIMELESS))
            .toList();
    for (int round = 0; round < ROUNDS; round++) {
      double time = path.duration() * round / ROUNDS;
      JointStates.Sample joints = new JointStates.Sample(Trajectories.position(path, time), 0);
      new ArmTracker(task.model(), path, joints).update(joints, 0, time);
      TrajectoryProjection.on(path, task.model().deviation(), joints.q());
      Brake.from(task.model().plant(), path, time, Brake.DELIVERY_TIME);
      try {
        new PathGuard(new PlannedTrajectory(task, path, "", "", -1, false))
            .check(observations, path, time);
      } catch (RefusedException blocked) {
        // Either outcome has run the check.
      }
    }
  }
}
