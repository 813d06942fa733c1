package dev.cover.internal.ros.node;

import static dev.cover.internal.ros.node.Findings.milliseconds;

import dev.cover.BadInputException;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.Qos;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.Xml;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/** The doctor's look at the arm: its joint states, limits, frames, rates and clocks. */
final class ArmChecks {
  /** Tuning: seconds. The drivers' relays publish at 30 Hz, and their own topics at 1 kHz. */
  private static final double MAX_JOINT_STATE_PERIOD = 0.025;

  /** Tuning: metres between TF's tool and the roadmap's. */
  private static final double MAX_TOOL_ERROR = 0.002;

  /** Descriptions round their limits differently, in radians and radians a second. */
  private static final double ROUNDING = 1e-4;

  private final LoadedRoadmap roadmap;
  private final Robot robot;
  private final WorldStateMonitor world;
  private final Perception perception;
  private final TopicMeter jointStates;
  private @Nullable String description;

  ArmChecks(
      Node node,
      EventLoop loop,
      String topic,
      LoadedRoadmap roadmap,
      WorldStateMonitor world,
      Perception perception) {
    this.roadmap = roadmap;
    this.world = world;
    this.perception = perception;
    robot = roadmap.scene().robot();
    jointStates = new TopicMeter(node.resolve(topic), world::now);
    String first = robot.jointNames().getFirst();
    node.createSubscription(
        loop,
        "sensor_msgs/msg/JointState",
        topic,
        Qos.bestEffort(100),
        state -> jointStates.add(state, "name", first));
    node.createSubscription(
        loop,
        "std_msgs/msg/String",
        "robot_description",
        Qos.LATCHED,
        text -> description = text.getString("data"));
  }

  boolean hasHeardAll() {
    return description != null && positions() != null;
  }

  /** The controller's state is empty if the controller's own checks have failed. */
  void report(Findings findings, Optional<TopicMeter> controllerStates) {
    double[] q = positions();
    reportJointStates(findings, q);
    if (jointStates.joints().containsAll(robot.jointNames())) {
      reportRate(
          findings,
          jointStates,
          MAX_JOINT_STATE_PERIOD,
          "Set the parameter joint_states to the driver's own topic: a relay repeats old values.");
      reportClock(findings, jointStates, world.settings().maxJointStateAge() / 2);
    }
    // A brake needs a state that is no older than this.
    double maxAge = world.settings().brakeTimeout() / 2;
    controllerStates.ifPresent(
        states -> {
          reportRate(
              findings,
              states,
              maxAge / 2,
              "Raise its update_rate, or on Humble its state_publish_rate, or stops are freezes.");
          reportClock(findings, states, maxAge - Math.min(states.period(), maxAge / 2));
        });
    reportLimits(findings);
    if (q != null) {
      reportFrames(findings, q);
    }
  }

  private double @Nullable [] positions() {
    return world.jointsIfKnown();
  }

  private void reportJointStates(Findings findings, double @Nullable [] q) {
    String subject = "joint states";
    if (jointStates.joints().isEmpty()) {
      findings.problem(
          subject,
          "nothing arrives on " + jointStates.topic,
          "Set the parameter joint_states to the driver's own topic, and start its broadcaster.");
    } else if (!jointStates.joints().containsAll(robot.jointNames())) {
      findings.problem(
          subject,
          jointStates.topic + " has " + jointStates.joints() + ", not " + robot.jointNames(),
          "Build the roadmap for this arm, or set the parameter joint_states to the right topic.");
    } else if (q == null) {
      findings.problem(
          subject,
          "those on " + jointStates.topic + " are stale or not finite",
          "See that the driver runs, and that its clock agrees with this machine's.");
    } else {
      Arm arm = roadmap.tasks().getFirst().task().arm();
      double[] within = JointRanges.nearestWithin(robot, q);
      JointRanges.violation(robot, Turns.near(robot, q, within))
          .filter(_ -> !new Leeway(arm, roadmap.scene().clearance()).isNear(q, within, 0))
          .ifPresentOrElse(
              fault -> findings.problem(subject, fault, "Guide the arm back into that range."),
              () -> findings.ok(subject, jointStates.topic + " has every joint, within its range"));
    }
  }

  private static void reportRate(Findings findings, TopicMeter meter, double most, String remedy) {
    String found = String.format(Locale.ROOT, "%s has %.0f Hz", meter.topic, 1 / meter.period());
    if (meter.period() <= most) {
      findings.ok("rates", found);
    } else {
      findings.problem("rates", found + ", and needs " + Math.round(1 / most), remedy);
    }
  }

  private static void reportClock(Findings findings, TopicMeter meter, double most) {
    double lag = meter.clockLag();
    String found =
        meter.topic + " is " + milliseconds(Math.abs(lag)) + (lag < 0 ? " ahead" : " behind");
    if (Double.isNaN(lag)) {
      findings.note(
          "clocks", meter.topic + " has no stamps", "Stamp it, so that late messages are seen.");
    } else if (Math.abs(lag) <= most) {
      findings.ok("clocks", found);
    } else {
      findings.problem(
          "clocks",
          found + ", which is more than " + milliseconds(most),
          "Synchronise the machines, as with chrony, and give both the same use_sim_time.");
    }
  }

  private void reportLimits(Findings findings) {
    String byHand = "Compare the scene's robot with the real arm by hand.";
    if (description == null) {
      findings.note("limits", "nothing is published on robot_description", byHand);
      return;
    }
    try {
      List<Element> described = Xml.parse(description, "robot_description").all("joint");
      for (Joint joint : robot.joints()) {
        Optional<Element> limit =
            described.stream()
                .filter(element -> element.attribute("name").equals(joint.name()))
                .findFirst()
                .flatMap(element -> element.find("limit"));
        if (limit.isEmpty()) {
          findings.note("limits", "robot_description has none for " + joint.name(), byHand);
          return;
        }
        if (exceeds(joint, limit.get())) {
          findings.problem(
              "limits",
              "the roadmap gives " + joint.name() + " more range or speed than robot_description",
              "Put the driver's limits in the scene's robot.limits, and build again.");
          return;
        }
      }
      findings.ok("limits", "the roadmap's are within those of robot_description");
    } catch (BadInputException unreadable) {
      findings.note("limits", Objects.requireNonNull(unreadable.getMessage()), byHand);
    }
  }

  private static boolean exceeds(Joint joint, Element limit) {
    boolean isWider =
        joint.lower() < limit.number("lower", joint.lower()) - ROUNDING
            || joint.upper() > limit.number("upper", joint.upper()) + ROUNDING;
    return (isWider && !joint.isContinuous())
        || joint.maxVelocity() > limit.number("velocity", joint.maxVelocity()) + ROUNDING;
  }

  private void reportFrames(Findings findings, double[] q) {
    String tool = robot.toolLink();
    Pose X_WT;
    try {
      Stamp unstamped = new Stamp(0, world.now());
      ObstacleObservation origin = new ObstacleObservation(tool, tool, Pose.IDENTITY, unstamped);
      X_WT = Objects.requireNonNull(perception.locate(origin).X_FS());
    } catch (RefusedException unjoined) {
      findings.note(
          "frames",
          "TF does not join " + tool + " to " + robot.baseLink(),
          "Start robot_state_publisher, or give every pose in " + robot.baseLink() + ".");
      return;
    }
    double error =
        new Kinematics(robot)
            .toolPose(q)
            .apply(Vector3D.ZERO)
            .distance(Vector3D.of(X_WT.x(), X_WT.y(), X_WT.z()));
    String found =
        String.format(Locale.ROOT, "TF has %s %.1f mm from the roadmap's", tool, 1000 * error);
    if (error <= MAX_TOOL_ERROR) {
      findings.ok("frames", found);
    } else {
      findings.problem(
          "frames", found, "If the arm was at rest, build the roadmap from the driver's own URDF.");
    }
  }
}
