package dev.cover.internal.ros.node;

import dev.cover.internal.ros.execution.Clocks;
import dev.cover.internal.ros.execution.Command;
import dev.cover.internal.ros.execution.Controller;
import dev.cover.internal.ros.execution.ControllerGoal;
import dev.cover.internal.ros.execution.ControllerState;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.rcl.ActionClient;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.GoalStatus;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.OwnedMessage;
import dev.cover.internal.ros.rcl.Publisher;
import dev.cover.internal.ros.rcl.Qos;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A joint trajectory controller's action, topic and state. */
final class RosController implements Controller {
  static final String ACTION = "control_msgs/action/FollowJointTrajectory";
  static final String STATE = "control_msgs/msg/JointTrajectoryControllerState";
  private static final String SCALING = "speed_scaling_factor";

  /** With one message of history, a brake that was lost is not sent again after a hold. */
  private static final Qos NEWEST_ONLY = Qos.reliable(1);

  private final ControllerParameters parameters;
  private final Clocks clocks;
  private final String topicName;
  private final Publisher topic;
  private final @Nullable ActionClient action;
  private final boolean hasScaling;
  private volatile @Nullable ControllerState state;

  RosController(
      Node node, EventLoop loop, String name, ControllerParameters parameters, Clocks clocks) {
    this.parameters = parameters;
    this.clocks = clocks;
    topicName = node.resolve(name + "/joint_trajectory");
    topic =
        node.createPublisher(
            "trajectory_msgs/msg/JointTrajectory", name + "/joint_trajectory", NEWEST_ONLY);
    action =
        Inputs.isInstalled(ACTION + "_Goal", "trajectories go to the controller's topic")
            ? new ActionClient(node, loop, ACTION, name + "/follow_joint_trajectory")
            : null;
    boolean hasState = MessageType.isInstalled(STATE) && MessageType.of(STATE).has("reference");
    hasScaling = hasState && MessageType.of(STATE).has(SCALING);
    if (hasState) {
      node.createSubscription(
          loop, STATE, name + "/controller_state", Qos.bestEffort(1), this::onState);
    }
  }

  @Override
  public boolean isReachable(Route route) {
    return route == Route.TOPIC ? topic.hasSubscribers() : action != null && action.isAvailable();
  }

  @Override
  public boolean splices() {
    return parameters.splices();
  }

  @Override
  public Route connect() throws RefusedException {
    for (Route route : Route.values()) {
      if (isReachable(route)) {
        return route;
      }
    }
    throw new RefusedException(
        ResultCode.NO_CONTROLLER,
        "no controller listens on " + topicName + " or offers follow_joint_trajectory beside it");
  }

  @Override
  public void publish(Command command) {
    try (OwnedMessage message = topic.newMessage()) {
      MessageConversions.write(command, message);
      topic.publish(message);
    }
  }

  @Override
  public Canceler sendGoal(Command command, ControllerGoal goal) {
    ActionClient client = Objects.requireNonNull(action);
    UUID id =
        client.send(
            message -> MessageConversions.write(command, message.get("trajectory")),
            new Watch(goal));
    return () -> client.cancel(id);
  }

  @Override
  public @Nullable ControllerState state() {
    return state;
  }

  private void onState(Message message) {
    long now = clocks.rosNow();
    long stamp = message.get("header").getNanos("stamp");
    double scaling = hasScaling ? message.getDouble(SCALING) : 0;
    state =
        new ControllerState(
            message.getStrings("joint_names"),
            positions(message.get("reference")),
            positions(message.get("feedback")),
            Double.isFinite(scaling) ? scaling : 0,
            stamp == 0 ? now : stamp,
            now,
            clocks.steadyNow());
  }

  private static double[] positions(Message point) {
    double[] q = new double[point.size("positions")];
    Arrays.setAll(q, j -> point.getDouble("positions", j));
    return q;
  }

  private record Watch(ControllerGoal goal) implements ActionClient.Listener {
    @Override
    public void answered(boolean accepted) {
      goal.answer(accepted);
    }

    @Override
    public void ended(GoalStatus status, Message result) {
      int code = result.getInt("error_code");
      ControllerGoal.State outcome =
          switch (status) {
            case SUCCEEDED ->
                code == 0 ? ControllerGoal.State.SUCCEEDED : ControllerGoal.State.ABORTED;
            case CANCELED -> ControllerGoal.State.CANCELED;
            default -> ControllerGoal.State.ABORTED;
          };
      String name = status.name().toLowerCase(Locale.ROOT);
      goal.end(outcome, name + ", code " + code + ": " + result.getString("error_string"));
    }
  }
}
