package dev.cover.internal.ros.node;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.ros.execution.Command;
import dev.cover.internal.ros.execution.MotionRequest;
import dev.cover.internal.ros.execution.MotionResult;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.rcl.Message;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes the parts that several messages share. */
final class MessageConversions {
  private static final List<MotionRequest.Mode> MODES = List.of(MotionRequest.Mode.values());

  private MessageConversions() {}

  /** A position and quaternion, from a Pose or a Transform. */
  static Pose pose(Message position, Message rotation) {
    return new Pose(
        position.getDouble("x"),
        position.getDouble("y"),
        position.getDouble("z"),
        rotation.getDouble("x"),
        rotation.getDouble("y"),
        rotation.getDouble("z"),
        rotation.getDouble("w"));
  }

  static Pose pose(Message pose) {
    return pose(pose.get("position"), pose.get("orientation"));
  }

  static Stamp stamp(Message header, long now) {
    return new Stamp(header.getNanos("stamp"), now);
  }

  /** The reports in a {@code cover_msgs/ObstacleArray}. */
  static List<ObstacleObservation> observations(Message array, long now) {
    int count = array.size("obstacles");
    if (count == 0) {
      return List.of();
    }
    Message header = array.get("header");
    String frame = header.getString("frame_id");
    Stamp stamp = stamp(header, now);
    List<ObstacleObservation> observations = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      Message obstacle = array.at("obstacles", i);
      Pose pose = obstacle.getBool("absent") ? null : pose(obstacle.get("pose"));
      observations.add(new ObstacleObservation(obstacle.getString("name"), frame, pose, stamp));
    }
    return ObstacleObservation.markRepeats(observations);
  }

  /** A Plan request or a Move goal. */
  static MotionRequest request(Message message, boolean execute, long now) throws RefusedException {
    int mode = message.getInt("mode");
    if (mode >= MODES.size()) {
      throw unknownMode(mode, MODES);
    }
    return new MotionRequest(
        message.getString("task"),
        observations(message.get("arrangement"), now),
        message.getStrings("goals"),
        MODES.get(mode),
        execute,
        message.getDouble("scratch_timeout"),
        now);
  }

  static RefusedException unknownMode(int mode, List<?> modes) {
    return RefusedException.of(
        ResultCode.INVALID, "mode is %d; the modes from 0 are %s", mode, modes);
  }

  /** Fills in a Plan response or a Move result. A plan that was not sent gets the given speed. */
  static void write(MotionResult result, double speed, Message target) {
    target.setBool("success", result.code() == ResultCode.SOLVED);
    target.setInt("status", result.code().code()).setString("message", result.message());
    target.setNanos("lookup_time", result.lookupNanos()).setInt("path", -1);
    PlannedTrajectory plannedTrajectory = result.plannedTrajectory();
    if (plannedTrajectory != null) {
      target
          .setString("start", plannedTrajectory.start())
          .setString("goal", plannedTrajectory.goal());
      target
          .setInt("path", plannedTrajectory.path())
          .setBool("fixed_time", plannedTrajectory.fixedTime());
      MotionResult.Run run = result.run();
      if (run == null) {
        Arm arm = plannedTrajectory.task().model().arm();
        writeUnsent(arm, plannedTrajectory.trajectory(), speed, target.get("trajectory"));
      } else {
        write(run.command(), target.get("trajectory"));
      }
    }
  }

  /** Fills in a {@code trajectory_msgs/JointTrajectory}. */
  static void write(Command command, Message target) {
    Trajectory trajectory = command.trajectory();
    target.get("header").setNanos("stamp", command.stamp());
    target.setStrings("joint_names", command.jointNames());
    target.resize("points", trajectory.times().length);
    long leadIn = Trajectories.nanos(command.leadIn());
    for (int i = 0; i < trajectory.times().length; i++) {
      Message point = target.at("points", i);
      point.setDoubles("positions", trajectory.positions()[i]);
      point.setNanos("time_from_start", leadIn + Trajectories.nanos(trajectory.times()[i]));
      if (command.efforts().length > 0) {
        point.setDoubles("effort", command.efforts()[i]);
      }
      if (!command.isHold()) {
        point.setDoubles("velocities", trajectory.velocities()[i]);
        point.setDoubles("accelerations", trajectory.accelerations()[i]);
      }
    }
  }

  /** The same for a trajectory that was only planned: at a speed, with no stamp and no lead-in. */
  static void writeUnsent(Arm arm, Trajectory trajectory, double speed, Message target) {
    Trajectory timed = Trajectories.slowed(trajectory, speed);
    write(new Command(arm.robot().jointNames(), timed, 0, 0).withEffortsFor(arm), target);
  }
}
