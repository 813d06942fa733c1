package dev.cover.internal.ros.node;

import dev.cover.internal.robot.PdController;
import dev.cover.internal.ros.rcl.ActionClient;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Graph;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.Qos;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The doctor's look at the trajectory controller. It listens and asks, and sends no command. */
final class ControllerChecks {
  private static final String GOALS = "/follow_joint_trajectory/_action/send_goal";
  private static final String INTERFACES = "command_interfaces";
  private static final String INTERPOLATION = "interpolation_method";

  /** The same setting, under its present name and under Humble's. */
  private static final List<String> FROM_LAST_COMMAND =
      List.of("interpolate_from_desired_state", "open_loop_control");

  /** Tuning: the fraction by which a gain may differ from the scene's. */
  private static final double GAIN_TOLERANCE = 0.01;

  private final Node node;
  private final Scene scene;
  private final List<String> joints;
  private final String name;
  private final @Nullable ActionClient action;
  private final ControllerParameters parameters;
  private final TopicMeter states;

  ControllerChecks(Node node, EventLoop loop, String controller, Scene scene, LongSupplier clock) {
    this.node = node;
    this.scene = scene;
    joints = scene.robot().jointNames();
    name = node.resolve(controller);
    List<String> wanted =
        new ArrayList<>(List.of(INTERFACES, INTERPOLATION, ControllerParameters.SPLICING));
    wanted.addAll(FROM_LAST_COMMAND);
    joints.forEach(joint -> wanted.addAll(List.of(gain(joint, "p"), gain(joint, "d"))));
    parameters = new ControllerParameters(node, loop, controller, wanted);
    states = new TopicMeter(name + "/controller_state", clock);
    boolean hasTypes =
        MessageType.isInstalled(RosController.ACTION + "_Goal")
            && MessageType.isInstalled(RosController.STATE);
    action =
        hasTypes
            ? new ActionClient(
                node, loop, RosController.ACTION, controller + "/follow_joint_trajectory")
            : null;
    if (hasTypes) {
      node.createSubscription(
          loop,
          RosController.STATE,
          states.topic,
          Qos.bestEffort(100),
          state -> states.add(state, "joint_names", joints.getFirst()));
    }
  }

  /** Asks what is still unknown, and says whether all has been heard. */
  boolean poll() {
    if (!parameters.isKnown()) {
      parameters.refresh();
    }
    return isOffered() && parameters.isKnown() && !states.joints().isEmpty();
  }

  /** The controller's state, if it names the arm's joints. */
  Optional<TopicMeter> states() {
    return Optional.of(states).filter(meter -> meter.joints().containsAll(joints));
  }

  void report(Findings findings) {
    if (action == null) {
      findings.problem(
          "controller",
          "control_msgs is not installed, so most stops would be freezes",
          "Install the package control_msgs beside the node.");
    } else if (!isOffered()) {
      findings.problem("controller", name + " does not offer follow_joint_trajectory", findOne());
    } else if (states.joints().isEmpty()) {
      findings.problem(
          "controller",
          "nothing arrives on " + states.topic,
          "Activate it: ros2 control switch_controllers --activate " + shortName());
    } else {
      findings.ok("controller", name + " offers its action and publishes its state");
      reportJoints(findings);
      reportSettings(findings);
    }
  }

  private boolean isOffered() {
    return action != null && action.isAvailable();
  }

  private String findOne() {
    List<String> others =
        Graph.services(node).keySet().stream()
            .filter(service -> service.endsWith(GOALS) && !service.equals(name + GOALS))
            .map(service -> service.substring(0, service.length() - GOALS.length()))
            .sorted()
            .toList();
    return others.isEmpty()
        ? "Start the driver, with the same ROS_DOMAIN_ID and RMW_IMPLEMENTATION as here."
        : "Set the parameter controller to one of " + others + ".";
  }

  private void reportJoints(Findings findings) {
    if (Set.copyOf(states.joints()).equals(Set.copyOf(joints))) {
      findings.ok(
          "joint names", "the controller drives the roadmap's " + joints.size() + " joints");
    } else {
      findings.problem(
          "joint names",
          "the controller drives " + states.joints() + ", but the roadmap has " + joints,
          "Build the roadmap with the scene's robot set to this arm: panda, fer, fr3 or its URDF.");
    }
  }

  private void reportSettings(Findings findings) {
    if (!parameters.isKnown()) {
      findings.note(
          "gains",
          name + " does not tell its parameters",
          "Compare its gains and its interpolation with the scene's controller by hand.");
      return;
    }
    if (!parameters.get(INTERPOLATION).orElse("splines").equals("splines")) {
      findings.problem(
          "controller",
          "it does not interpolate with splines, so it would leave the proved path",
          "Set " + INTERPOLATION + ": splines in its configuration.");
    }
    for (String setting : FROM_LAST_COMMAND) {
      if (parameters.get(setting).equals(Optional.of(true))) {
        findings.note(
            "controller",
            "it glides from its last command, so only a cancel brings its reference to the arm",
            "Set " + setting + ": false in its configuration.");
      }
    }
    if (parameters.splices()) {
      findings.problem(
          "controller",
          "it splices trajectories, so every stop would be a freeze",
          "Set " + ControllerParameters.SPLICING + ": false in its configuration.");
    }
    boolean takesEffort = parameters.get(INTERFACES).equals(Optional.of(List.of("effort")));
    Optional<PdController> modelled = scene.controller();
    if (modelled.isPresent()) {
      reportFeedforward(findings, modelled.get(), takesEffort);
    }
    if (!takesEffort) {
      findings.ok(
          "gains", "the controller does not command efforts, so its gains are not compared");
    } else if (modelled.isPresent()) {
      reportGains(findings, modelled.get());
    } else {
      findings.note(
          "gains",
          "the controller commands efforts, so the arm lags, and the roadmap is not timed for that",
          "Give the scene a controller with " + liveGains() + ", or keep speed low.");
    }
  }

  private void reportFeedforward(Findings findings, PdController modelled, boolean takesEffort) {
    boolean isHumble = ControllerParameters.distribution().equals("humble");
    if (modelled.feedforward() && (isHumble || !takesEffort)) {
      findings.problem(
          "gains",
          "the roadmap's trajectories have efforts, which a controller rejects "
              + (isHumble ? "on Humble" : "unless it commands efforts alone"),
          "Set the scene's controller.feedforward to false, and build again.");
    }
  }

  private void reportGains(Findings findings, PdController modelled) {
    for (int j = 0; j < joints.size(); j++) {
      if (!isNear(live(j, "p"), modelled.stiffness()[j])
          || !isNear(live(j, "d"), modelled.damping()[j])) {
        findings.problem(
            "gains",
            "those of " + joints.get(j) + " are not the ones that the roadmap is timed for",
            "Give the scene's controller " + liveGains() + ", and build again.");
        return;
      }
    }
    findings.ok("gains", "they are the ones that the roadmap is timed for");
  }

  private static boolean isNear(double live, double modelled) {
    return Math.abs(live - modelled) <= GAIN_TOLERANCE * modelled;
  }

  private String liveGains() {
    List<Double> stiffness = new ArrayList<>();
    List<Double> damping = new ArrayList<>();
    for (int j = 0; j < joints.size(); j++) {
      stiffness.add(live(j, "p"));
      damping.add(live(j, "d"));
    }
    return "stiffness: " + stiffness + " and damping: " + damping;
  }

  private double live(int joint, String term) {
    return parameters.get(gain(joints.get(joint), term)).orElse(0) instanceof Number value
        ? value.doubleValue()
        : 0;
  }

  private static String gain(String joint, String term) {
    return "gains." + joint + "." + term;
  }

  private String shortName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
