package dev.cover.internal.ros.node;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.ros.execution.Command;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.rcl.Message;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;

/** Reads and writes the parts that several messages share. */
final class MessageConversions {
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
    return observations;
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
  static void writeUnsent(Move move, double speed, Message target) {
    Arm arm = move.arm();
    Trajectory timed = Trajectories.slowed(move.trajectory(), speed);
    write(new Command(arm.robot().jointNames(), timed, 0, 0).withEffortsFor(arm), target);
  }

  static void write(AffineTransformMatrix3D pose, Message target) {
    Vector3D position = pose.apply(Vector3D.ZERO);
    target
        .get("position")
        .setDouble("x", position.getX())
        .setDouble("y", position.getY())
        .setDouble("z", position.getZ());
    var turn =
        QuaternionRotation.createBasisRotation(
                Vector3D.Unit.PLUS_X,
                Vector3D.Unit.PLUS_Y,
                pose.applyVector(Vector3D.Unit.PLUS_X),
                pose.applyVector(Vector3D.Unit.PLUS_Y))
            .getQuaternion();
    target
        .get("orientation")
        .setDouble("x", turn.getX())
        .setDouble("y", turn.getY())
        .setDouble("z", turn.getZ())
        .setDouble("w", turn.getW());
  }
}
