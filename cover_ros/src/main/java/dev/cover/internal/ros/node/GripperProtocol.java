package dev.cover.internal.ros.node;

import dev.cover.internal.ros.gripper.Gripper.Answer;
import dev.cover.internal.ros.gripper.Gripper.Command;
import dev.cover.internal.ros.gripper.Gripper.Outcome;
import dev.cover.internal.ros.rcl.GoalStatus;
import dev.cover.internal.ros.rcl.Message;

/** The actions by which a gripper can be driven, in order of preference. */
@SuppressWarnings("ImmutableEnumChecker") // An action is a record of two strings.
enum GripperProtocol {
  /** franka_gripper's own, which take the whole width and check the grasp themselves. */
  FRANKA(
      new Action("franka_msgs/action/Grasp", "grasp"),
      new Action("franka_msgs/action/Move", "move")) {
    @Override
    void write(Command command, double force, Message goal) {
      goal.setDouble("width", 2 * command.target()).setDouble("speed", FRANKA_SPEED);
      if (command.isGrasp()) {
        double epsilon = 2 * command.tolerance();
        goal.setDouble("force", force);
        goal.get("epsilon").setDouble("inner", epsilon).setDouble("outer", epsilon);
      }
    }

    @Override
    Answer read(Command command, GoalStatus status, Message result) {
      String error = result.getString("error");
      Outcome failure = error.isEmpty() ? Outcome.MISSED : Outcome.FAILED;
      return new Answer(result.getBool("success") ? Outcome.DONE : failure, Double.NaN, error);
    }
  },

  /**
   * franka_gripper's GripperCommand. Closing is a grasp, which aborts unless it ends near the goal.
   * The result's position is a whole width and up to 67 ms old, so it is not used.
   */
  FRANKA_COMMAND(new Action("control_msgs/action/GripperCommand", "gripper_action")) {
    @Override
    void write(Command command, double force, Message goal) {
      goal.get("command").setDouble("position", command.target()).setDouble("max_effort", force);
    }

    @Override
    Answer read(Command command, GoalStatus status, Message result) {
      if (status == GoalStatus.SUCCEEDED) {
        return new Answer(Outcome.DONE, Double.NaN, "");
      }
      String advice = "it also refuses more than the width that it found when it was last homed";
      return new Answer(Outcome.MISSED, Double.NaN, command.isGrasp() ? "" : advice);
    }
  },

  /** ros2_controllers' GripperActionController. */
  COMMAND(new Action("control_msgs/action/GripperCommand", "gripper_cmd")) {
    @Override
    void write(Command command, double force, Message goal) {
      goal.get("command").setDouble("position", command.setPoint()).setDouble("max_effort", force);
    }

    @Override
    Answer read(Command command, GoalStatus status, Message result) {
      return ofPositionController(command, result, result.getDouble("position"));
    }
  },

  /** Its successor, which takes exactly one position. */
  PARALLEL_COMMAND(new Action("control_msgs/action/ParallelGripperCommand", "gripper_cmd")) {
    @Override
    void write(Command command, double force, Message goal) {
      goal.get("command")
          .setDoubles("position", new double[] {command.setPoint()})
          .setDoubles("effort", new double[] {force});
    }

    @Override
    Answer read(Command command, GoalStatus status, Message result) {
      Message state = result.get("state");
      double position = state.size("position") > 0 ? state.getDouble("position", 0) : Double.NaN;
      return ofPositionController(command, result, position);
    }
  };

  /** Tuning: m/s of the whole width, half of what Franka's hand can do. */
  private static final double FRANKA_SPEED = 0.05;

  /** An action's type, and its name below the gripper's. */
  record Action(String type, String name) {}

  final Action grasp;
  final Action release;

  GripperProtocol(Action grasp, Action release) {
    this.grasp = grasp;
    this.release = release;
  }

  GripperProtocol(Action both) {
    this(both, both);
  }

  /** Fills in a goal. The force is in newtons. */
  abstract void write(Command command, double force, Message goal);

  abstract Answer read(Command command, GoalStatus status, Message result);

  /**
   * A stall aborts the goal unless the controller allows it, so the status says nothing. Nor does
   * reached_goal, if the goal_tolerance is wide: only where the fingers come to rest does.
   */
  private static Answer ofPositionController(Command command, Message result, double position) {
    boolean hasReached = result.getBool("reached_goal");
    if (hasReached && command.isGrasp() && Double.isNaN(position)) {
      return new Answer(Outcome.MISSED, position, "");
    }
    boolean isDone = hasReached || result.getBool("stalled");
    return new Answer(isDone ? Outcome.DONE : Outcome.FAILED, position, "");
  }
}
