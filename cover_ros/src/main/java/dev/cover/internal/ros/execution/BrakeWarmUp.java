package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.PathGuard;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/**
 * Runs the code that watches and brakes, on no arm at all. A first stop would otherwise load its
 * classes and run in the interpreter, at the worst possible moment.
 */
public final class BrakeWarmUp {
  private static final int ROUNDS = 12;

  private BrakeWarmUp() {}

  /** The middle of an obstacle's region. */
  private static Pose centre(Movable obstacle) {
    return poseAt(obstacle, () -> 0.5);
  }

  /** A pose in an obstacle's region, given a share of each coordinate's range in turn. */
  public static Pose poseAt(Movable obstacle, DoubleSupplier fraction) {
    double[] value = new double[4];
    for (int c = 0; c < value.length; c++) {
      Region.Range range = obstacle.region().range(c);
      value[c] = range.low() + fraction.getAsDouble() * range.width();
    }
    double half = value[Region.YAW] / 2;
    return new Pose(value[0], value[1], value[2], 0, 0, Math.sin(half), Math.cos(half));
  }

  /** Puts each obstacle anywhere in its region, and says whether the query accepted them all. */
  public static boolean placeAtRandom(
      List<Movable> obstacles, Query query, SplittableRandom random) {
    boolean isAccepted = true;
    for (int i = 0; i < obstacles.size(); i++) {
      Pose pose = poseAt(obstacles.get(i), random::nextDouble);
      query
          .obstacle(i)
          .set(pose.x(), pose.y(), pose.z(), pose.qx(), pose.qy(), pose.qz(), pose.qw());
      isAccepted &= query.obstacle(i).isAccepted();
    }
    return isAccepted;
  }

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
                    new ObstacleObservation(obstacle.name(), "", centre(obstacle), Stamp.TIMELESS))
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
