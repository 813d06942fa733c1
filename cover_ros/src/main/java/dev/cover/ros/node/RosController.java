package dev.cover.ros.node;

import dev.cover.ros.execution.Command;
import dev.cover.ros.execution.Controller;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.rcl.ActionClient;
import dev.cover.ros.rcl.EventLoop;
import dev.cover.ros.rcl.GoalStatus;
import dev.cover.ros.rcl.Message;
import dev.cover.ros.rcl.MessageType;
import dev.cover.ros.rcl.Node;
import dev.cover.ros.rcl.OwnedMessage;
import dev.cover.ros.rcl.Publisher;
import dev.cover.ros.rcl.Qos;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A joint trajectory controller, reached through its action where it offers one, or its topic. */
final class RosController implements Controller {
  private static final String ACTION = "control_msgs/action/FollowJointTrajectory";
  private static final String STATE = "control_msgs/msg/JointTrajectoryControllerState";
  private static final String SCALING = "speed_scaling_factor";
  private static final long SCALING_LIFETIME = TimeUnit.SECONDS.toNanos(1);

  private final String topicName;
  private final Publisher topic;
  private final @Nullable ActionClient action;
  private volatile double scaling = 1;
  private volatile long scalingHeard;

  RosController(Node node, EventLoop loop, String name) {
    topicName = node.resolve(name + "/joint_trajectory");
    topic =
        node.createPublisher(
            "trajectory_msgs/msg/JointTrajectory", name + "/joint_trajectory", Qos.DEFAULT);
    action =
        Inputs.isInstalled(ACTION + "_Goal", "trajectories go to the controller's topic")
            ? new ActionClient(node, loop, ACTION, name + "/follow_joint_trajectory")
            : null;
    if (MessageType.isInstalled(STATE) && MessageType.of(STATE).has(SCALING)) {
      node.createSubscription(
          loop, STATE, name + "/controller_state", Qos.bestEffort(1), this::onState);
    }
  }

  @Override
  public Channel connect() throws Refusal {
    if (action != null && action.isAvailable()) {
      return new ActionChannel(action);
    }
    if (topic.hasSubscribers()) {
      return new TopicChannel();
    }
    throw new Refusal(
        Verdict.NO_CONTROLLER,
        "no controller listens on " + topicName + " or offers follow_joint_trajectory beside it");
  }

  @Override
  public double speedScaling() {
    return System.nanoTime() - scalingHeard < SCALING_LIFETIME ? scaling : 1;
  }

  private void onState(Message state) {
    double factor = state.getDouble(SCALING);
    // Zero means paused, unless the controller has never filled the field in.
    if (Double.isFinite(factor) && (factor > 0 || (factor == 0 && scalingHeard != 0))) {
      scaling = factor;
      scalingHeard = System.nanoTime();
    }
  }

  private final class TopicChannel implements Channel {
    @Override
    public Delivery send(Command command) {
      try (OwnedMessage message = topic.newMessage()) {
        Wire.write(command, message);
        topic.publish(message);
      }
      Delivery delivery = new Delivery();
      delivery.accept();
      return delivery;
    }

    @Override
    public boolean acknowledges() {
      return false;
    }

    @Override
    public void cancel() {
      // What was sent on the topic cannot be taken back.
    }
  }

  private static final class ActionChannel implements Channel {
    private final ActionClient client;
    private final List<UUID> goals = new CopyOnWriteArrayList<>();
    private volatile boolean isCanceled;

    ActionChannel(ActionClient client) {
      this.client = client;
    }

    @Override
    public Delivery send(Command command) {
      Delivery delivery = new Delivery();
      goals.add(
          client.send(
              goal -> Wire.write(command, goal.get("trajectory")), new Watch(this, delivery)));
      return delivery;
    }

    @Override
    public boolean acknowledges() {
      return true;
    }

    @Override
    public void cancel() {
      isCanceled = true;
      goals.forEach(client::cancel);
    }
  }

  /** Success proves nothing, since controllers check no tolerance by default. Failure counts. */
  private record Watch(ActionChannel channel, Delivery delivery) implements ActionClient.Listener {
    @Override
    public void answered(boolean accepted) {
      if (accepted) {
        delivery.accept();
        // A cancel that overtook its goal found nothing, and the arm would now run unwatched.
        if (channel.isCanceled) {
          channel.cancel();
        }
      } else {
        delivery.fail("the controller rejected the trajectory; its log says why");
      }
    }

    @Override
    public void ended(GoalStatus status, Message result) {
      int code = result.getInt("error_code");
      if (status != GoalStatus.SUCCEEDED || code != 0) {
        String state = status.name().toLowerCase(Locale.ROOT);
        String text = result.getString("error_string");
        delivery.fail("the controller's goal ended as " + state + ", code " + code + ": " + text);
      }
    }
  }
}
