package dev.cover.internal.ros.node;

import dev.cover.internal.query.Answer;
import dev.cover.internal.ros.execution.Command;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.node.GripperProtocol.Action;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.rcl.ActionClient;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.GoalStatus;
import dev.cover.internal.ros.rcl.Graph;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.Node;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * A gripper, driven by whichever action it offers. Two of those share a name, and a node cannot be
 * a client of both, so each client is made only once the graph shows its type.
 */
final class RosGripper implements Gripper {
  private final Node node;
  private final EventLoop loop;
  private final String name;
  private final DoubleSupplier force;
  private final Map<Action, ActionClient> clients = new ConcurrentHashMap<>();

  /**
   * Finds nothing until {@link #discover} is called.
   *
   * @param name of the gripper's node or controller
   * @param force of a grasp, in newtons
   */
  RosGripper(Node node, EventLoop loop, String name, DoubleSupplier force) {
    this.node = node;
    this.loop = loop;
    this.name = node.resolve(name);
    this.force = force;
  }

  /** Looks for the gripper, unless its best action is there. To be called now and then. */
  void discover() {
    if (protocol().filter(GripperProtocol.FRANKA::equals).isPresent()) {
      return;
    }
    Map<String, List<String>> services = Graph.services(node);
    for (GripperProtocol protocol : GripperProtocol.values()) {
      for (Action action : List.of(protocol.grasp, protocol.release)) {
        String fullName = name + "/" + action.name();
        List<String> types = services.getOrDefault(fullName + "/_action/send_goal", List.of());
        if (types.contains(action.type() + "_SendGoal")
            && MessageType.isInstalled(action.type() + "_Goal")
            && clients.keySet().stream().noneMatch(made -> made.name().equals(action.name()))) {
          clients.put(action, new ActionClient(node, loop, action.type(), fullName));
        }
      }
    }
  }

  /** The best of the actions that it offers now. */
  Optional<GripperProtocol> protocol() {
    for (GripperProtocol protocol : GripperProtocol.values()) {
      if (isAvailable(protocol.grasp) && isAvailable(protocol.release)) {
        return Optional.of(protocol);
      }
    }
    return Optional.empty();
  }

  @Override
  public void requireReachable() throws RefusedException {
    if (protocol().isEmpty()) {
      throw notFound();
    }
  }

  @Override
  public double onNothing(Command grasp) {
    return switch (protocol().orElse(GripperProtocol.FRANKA)) {
      case FRANKA, FRANKA_COMMAND -> grasp.shut();
      case COMMAND, PARALLEL_COMMAND -> grasp.setPoint();
    };
  }

  @Override
  public void send(Command command, Consumer<Answer> onAnswer) throws RefusedException {
    GripperProtocol protocol = protocol().orElseThrow(this::notFound);
    ActionClient client = clients.get(command.isGrasp() ? protocol.grasp : protocol.release);
    Objects.requireNonNull(client)
        .send(
            goal -> protocol.write(command, force.getAsDouble(), goal),
            new ActionClient.Listener() {
              @Override
              public void answered(boolean accepted) {
                if (!accepted) {
                  onAnswer.accept(new Answer(Outcome.FAILED, Double.NaN, "it rejected the goal"));
                }
              }

              @Override
              public void ended(GoalStatus status, Message result) {
                onAnswer.accept(protocol.read(command, status, result));
              }
            });
  }

  private boolean isAvailable(Action action) {
    ActionClient client = clients.get(action);
    return client != null && client.isAvailable();
  }

  private RefusedException notFound() {
    return RefusedException.of(
        ResultCode.NO_GRIPPER,
        "%s offers none of the actions grasp and move, gripper_action or gripper_cmd; set the"
            + " parameter gripper to the gripper's name, and install franka_msgs or control_msgs",
        name);
  }
}
