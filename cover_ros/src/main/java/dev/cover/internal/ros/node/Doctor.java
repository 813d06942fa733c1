package dev.cover.internal.ros.node;

import dev.cover.BadInputException;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.parameters.ParameterValues;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.RclException;
import dev.cover.internal.scene.Movable;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Checks a live cell against a roadmap, through the node's own inputs. It has no publisher and
 * sends no goal, so it cannot move anything.
 */
public final class Doctor {
  private static final int HEALTHY = 0;
  private static final int UNHEALTHY = 1;
  private static final int BAD_INPUT = 2;
  private static final String SUFFIX = "_doctor";

  /** Tuning: how long DDS has to find everything, and how long rates are then measured. */
  private static final Duration MAX_DISCOVERY_TIME = Duration.ofSeconds(6);

  private static final Duration MEASURING_TIME = Duration.ofSeconds(1);
  private static final Duration POLL_PERIOD = Duration.ofMillis(200);
  private static final String USAGE =
      """
      Usage: cover doctor --ros-args -p roadmap:=FILE [--params-file FILE] [-p NAME:=VALUE]...
      Checks a live cell against a roadmap, and moves nothing. Give it the node's own arguments.
      Exit status: 0 no problem, 1 a problem was found, 2 bad input or usage.
      """;

  private final EventLoop loop;
  private final LoadedRoadmap roadmap;
  private final WorldStateMonitor world;
  private final ControllerChecks controller;
  private final ArmChecks arm;
  private final RosGripper gripper;
  private final String gripperName;
  private final String nodeName;

  private Doctor(Node node) {
    // It has a name of its own, so that it can run beside the node whose place it takes.
    String own = node.fullName();
    nodeName = own.endsWith(SUFFIX) ? own.substring(0, own.length() - SUFFIX.length()) : own;
    ParameterValues values = NodeParameters.initial(node.parameterOverrides(nodeName));
    roadmap = NodeParameters.load(values);
    loop = node.createLoop("cover-doctor");
    String jointStates = values.text(NodeParameters.JOINT_STATES);
    Inputs inputs =
        new Inputs(
            node,
            loop,
            jointStates,
            topic -> node.resolve(topic).replace(own + "/", nodeName + "/"));
    inputs.clock().useSimulatedTime(values.flag(NodeParameters.USE_SIM_TIME));
    world = inputs.world(NodeParameters.settings(values));
    Map<String, String> frames =
        NodeParameters.obstacleFrames(values, roadmap.tasks().getFirst().lookup());
    world.configure(roadmap.scene(), world.settings(), frames);
    inputs.follow(roadmap.scene().movable());
    gripperName = values.text(NodeParameters.GRIPPER);
    inputs.listenToGripper(gripperName);
    gripper = new RosGripper(node, loop, gripperName, () -> 0);
    controller =
        new ControllerChecks(
            node, loop, values.text(NodeParameters.CONTROLLER), roadmap.scene(), world::now);
    arm = new ArmChecks(node, loop, jointStates, roadmap, world, inputs.perception());
  }

  /**
   * Prints what it finds, and gives the exit status.
   *
   * @param arguments {@code --ros-args} and what follows it
   */
  public static int run(String[] arguments) {
    if (arguments.length > 0 && List.of("--help", "-h").contains(arguments[0])) {
      System.out.print(USAGE);
      return HEALTHY;
    }
    try (Node node = new Node("cover" + SUFFIX, arguments)) {
      Findings findings = new Doctor(node).examine();
      System.out.print(findings);
      return findings.hasProblems() ? UNHEALTHY : HEALTHY;
    } catch (BadInputException | RclException problem) {
      System.err.println("cover doctor: " + problem.getMessage());
      return BAD_INPUT;
    }
  }

  private Findings examine() {
    long deadline = System.nanoTime() + MAX_DISCOVERY_TIME.toNanos();
    while (!hasHeardAll() && System.nanoTime() - deadline < 0) {
      listen(POLL_PERIOD);
    }
    listen(MEASURING_TIME);
    Findings findings = new Findings();
    if (world.now() == 0) {
      findings.problem(
          "clocks",
          "use_sim_time is set, and nothing arrives on /clock",
          "Start the simulator, or set use_sim_time to false.");
    }
    controller.report(findings);
    arm.report(findings, controller.states());
    reportGripper(findings);
    roadmap.scene().classes().forEach(obstacle -> reportObstacle(findings, obstacle));
    return findings;
  }

  private boolean hasHeardAll() {
    gripper.discover();
    Findings obstacles = new Findings();
    roadmap.scene().classes().forEach(obstacle -> reportObstacle(obstacles, obstacle));
    return controller.poll()
        && arm.hasHeardAll()
        && gripper.protocol().isPresent()
        && !obstacles.hasProblems();
  }

  private void listen(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
      loop.spinOnce(Duration.ofNanos(left));
    }
  }

  private void reportGripper(Findings findings) {
    List<TaskPlanner> tasks = roadmap.tasks();
    Optional<GripperProtocol> protocol = gripper.protocol();
    String missing = gripperName + " offers no action that the node knows";
    String remedy = "To pick and place, set the parameter gripper, and install its messages.";
    if (protocol.isPresent()) {
      findings.ok("gripper", gripperName + " offers " + protocol.get().grasp.name());
    } else if (tasks.stream().anyMatch(TaskPlanner::picksAndPlaces)) {
      findings.problem("gripper", missing, remedy);
    } else {
      findings.note("gripper", missing, remedy);
    }
    if (!world.reportsFingers()) {
      findings.note(
          "gripper",
          "no joint state names the fingers, so their opening cannot be checked",
          "Set the parameter gripper to the node that publishes them.");
      return;
    }
    for (TaskPlanner task : tasks) {
      try {
        ArmModel model =
            new ArmModel("the task " + task.name(), task.task().arm(), task.scene().clearance());
        world.fingerError(model, ResultCode.NOT_AT_START);
      } catch (RefusedException mismatch) {
        findings.note("gripper", mismatch.reason(), "Move the fingers before you run that task.");
      }
    }
  }

  private void reportObstacle(Findings findings, Movable obstacle) {
    String name = obstacle.className();
    try {
      world.requireUsable(obstacle);
      String age = Findings.milliseconds(world.age(obstacle));
      findings.ok("perception", name + " is in its region or absent, as of " + age + " ago");
    } catch (RefusedException refusal) {
      findings.problem("perception", refusal.reason(), remedy(refusal.code()));
    }
  }

  private String remedy(ResultCode code) {
    return switch (code) {
      case OUT_OF_REGION -> "Check the camera's calibration, or widen the region and build again.";
      case STALE ->
          "Publish it on "
              + nodeName
              + "/obstacles more often than max_pose_age, or name its frame in obstacle_frames.";
      default ->
          "Give an upright pose in a frame that TF joins to "
              + roadmap.scene().robot().baseLink()
              + ".";
    };
  }
}
