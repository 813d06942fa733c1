package dev.cover.ros.node;

import dev.cover.internal.motion.Trajectory;
import dev.cover.ros.execution.Answer;
import dev.cover.ros.execution.Command;
import dev.cover.ros.execution.Request;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Pose;
import dev.cover.ros.perception.Report;
import dev.cover.ros.perception.Stamp;
import dev.cover.ros.planning.Course;
import dev.cover.ros.rcl.Message;
import dev.cover.ros.timing.Trajectories;
import java.util.ArrayList;
import java.util.List;

/** Reads and writes the parts that several messages share. */
final class Wire {
  private static final List<Request.Mode> MODES = List.of(Request.Mode.values());

  private Wire() {}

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
  static List<Report> reports(Message array, long now) {
    int count = array.size("obstacles");
    if (count == 0) {
      return List.of();
    }
    Message header = array.get("header");
    String frame = header.getString("frame_id");
    Stamp stamp = stamp(header, now);
    List<Report> reports = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      Message obstacle = array.at("obstacles", i);
      Pose pose = obstacle.getBool("absent") ? null : pose(obstacle.get("pose"));
      reports.add(new Report(obstacle.getString("name"), frame, pose, stamp));
    }
    return Report.markRepeats(reports);
  }

  /** A Plan request or a Move goal. */
  static Request request(Message message, boolean execute, long now) throws Refusal {
    int mode = message.getInt("mode");
    if (mode >= MODES.size()) {
      throw Refusal.of(Verdict.INVALID, "mode is %d; the modes from 0 are %s", mode, MODES);
    }
    return new Request(
        message.getString("task"),
        reports(message.get("arrangement"), now),
        message.getStrings("goals"),
        MODES.get(mode),
        execute,
        message.getDouble("scratch_timeout"),
        now);
  }

  /** Fills in a Plan response or a Move result. A plan that was not sent gets the given speed. */
  static void write(Answer answer, double speed, Message target) {
    target.setBool("success", answer.verdict() == Verdict.SOLVED);
    target.setInt("status", answer.verdict().code()).setString("message", answer.message());
    target.setNanos("lookup_time", answer.lookupNanos()).setInt("path", -1);
    Course course = answer.course();
    if (course != null) {
      target.setString("start", course.start()).setString("goal", course.goal());
      target.setInt("path", course.path()).setBool("fixed_time", course.fixedTime());
      Answer.Run run = answer.run();
      write(run == null ? unsent(course, speed) : run.command(), target.get("trajectory"));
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
      if (!command.isHold()) {
        point.setDoubles("velocities", trajectory.velocities()[i]);
        point.setDoubles("accelerations", trajectory.accelerations()[i]);
      }
    }
  }

  private static Command unsent(Course course, double speed) {
    Trajectory timed = Trajectories.slowed(course.trajectory(), speed);
    return new Command(course.task().jointNames(), timed, 0, 0);
  }
}
