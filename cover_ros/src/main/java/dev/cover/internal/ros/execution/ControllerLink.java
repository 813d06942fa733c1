package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Feedforward;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.ros.execution.Controller.Route;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One motion's dealings with the controller: its route, and every goal that it has sent. */
final class ControllerLink {
  /** Tuning: a cancel that overtakes its goal does nothing, so it is sent in so many steps. */
  private static final int BLIND_CANCELS = 4;

  private final Controller controller;
  private final Route route;
  private final Arm arm;
  private final List<String> jointNames;
  private final Clocks clocks;
  private final List<SentGoal> goals = new ArrayList<>();
  private @Nullable Route brakeRoute;
  private long brakeSent;

  /** Nanoseconds by which the promptest state was stamped ahead of its arrival. */
  private long bestLead = Long.MIN_VALUE;

  private static final class SentGoal {
    final ControllerGoal goal;
    final Controller.Canceler canceler;
    final boolean isHold;
    boolean wasCanceledWhileActive;
    int cancels;

    SentGoal(ControllerGoal goal, Controller.Canceler canceler, boolean isHold) {
      this.goal = goal;
      this.canceler = canceler;
      this.isHold = isHold;
    }

    void cancel() {
      wasCanceledWhileActive = goal.state() == ControllerGoal.State.ACTIVE;
      cancels++;
      canceler.cancel();
    }
  }

  ControllerLink(Controller controller, Arm arm, Clocks clocks) throws RefusedException {
    this.controller = controller;
    this.arm = arm;
    jointNames = arm.robot().jointNames();
    this.clocks = clocks;
    route = controller.connect();
    if (route == Route.TOPIC && controller.splices()) {
      throw new RefusedException(
          ResultCode.NO_CONTROLLER,
          "the controller splices trajectories, so its topic alone cannot stop the arm; install"
              + " control_msgs, or set its allow_trajectory_replacement to false");
    }
  }

  Route route() {
    return route;
  }

  List<String> jointNames() {
    return jointNames;
  }

  /** The arm that it commands, with its load. */
  Arm arm() {
    return arm;
  }

  /** What to add when a motion never begins: on the topic, that is all that a rejection shows. */
  String adviceIfUnheeded() {
    return route == Route.TOPIC && Feedforward.isOn(arm) ? " " + ControllerGoal.EFFORTS_ADVICE : "";
  }

  boolean splices() {
    return controller.splices();
  }

  boolean isReachable(Route other) {
    return controller.isReachable(other);
  }

  /** The controller's state, if it has a reference and arrived within some real seconds. */
  @Nullable ControllerState stateWithin(double seconds) {
    ControllerState state = controller.state();
    bestLead = state == null ? bestLead : Math.max(bestLead, leadOf(state));
    return state != null
            && clocks.since(state.heard()) <= seconds
            && state.referenceOf(jointNames) != null
        ? state
        : null;
  }

  /** Whether a state was sent within some real seconds. One that came late may be much older. */
  boolean hasSpokenWithin(double seconds) {
    ControllerState state = stateWithin(seconds);
    return state != null
        && clocks.since(state.heard()) + Trajectories.seconds(bestLead - leadOf(state)) <= seconds;
  }

  private static long leadOf(ControllerState state) {
    return state.stamp() - state.received();
  }

  /** Sends a command, and returns its goal; null on the topic. */
  @Nullable ControllerGoal send(Route by, Command command) {
    if (by == Route.TOPIC) {
      controller.publish(command);
      return null;
    }
    ControllerGoal goal = new ControllerGoal(command.efforts().length > 0);
    goals.add(new SentGoal(goal, controller.sendGoal(command, goal), command.isHold()));
    return goal;
  }

  /** The same for a brake. */
  @Nullable ControllerGoal sendBrake(Route by, Command brake) {
    ControllerGoal goal = send(by, brake);
    brakeRoute = by;
    brakeSent = clocks.steadyNow();
    return goal;
  }

  /**
   * The route of a brake that may still be on its way, or null. Only what goes by that route is
   * sure to arrive after it. Anything else could hold the arm first, and the brake would then be a
   * jump.
   */
  @Nullable Route brakeInFlight() {
    return clocks.since(brakeSent) <= Brake.DELIVERY_TIME ? brakeRoute : null;
  }

  boolean hasBrakedByTopic() {
    return brakeRoute == Route.TOPIC;
  }

  /** Whether the goal of a motion or a brake has not been heard to end. */
  boolean hasMotionToCancel() {
    return goals.stream().anyMatch(sent -> !sent.isHold && !sent.goal.hasEnded());
  }

  /** Cancels each goal that is active, and each motion or brake that may yet become so. */
  void cancelAll() {
    for (SentGoal sent : goals) {
      ControllerGoal.State state = sent.goal.state();
      if (state == ControllerGoal.State.ACTIVE
          || (state == ControllerGoal.State.PENDING && !sent.isHold)) {
        sent.cancel();
      }
    }
  }

  /** A cancel that overtook its goal found nothing, so a goal is canceled again once accepted. */
  void cancelNewlyAccepted() {
    for (SentGoal sent : goals) {
      if (sent.goal.state() == ControllerGoal.State.ACTIVE && !sent.wasCanceledWhileActive) {
        sent.cancel();
      }
    }
  }

  /** Only the answers may be lost, and the next hold would then add to this one's torque. */
  void cancelUnansweredHold() {
    SentGoal last = goals.isEmpty() ? null : goals.getLast();
    if (last != null
        && last.isHold
        && last.goal.state() == ControllerGoal.State.PENDING
        && last.cancels < BLIND_CANCELS) {
      last.cancel();
    }
  }

  /** Whether a goal has not been answered, and so may yet need its cancel. */
  boolean awaitsAnswer() {
    return goals.stream().anyMatch(sent -> sent.goal.state() == ControllerGoal.State.PENDING);
  }

  /** Whether the controller has confirmed that it canceled the last motion or brake. */
  boolean hasCanceledMotion() {
    List<SentGoal> moving = goals.stream().filter(sent -> !sent.isHold).toList();
    return !moving.isEmpty() && moving.getLast().goal.state() == ControllerGoal.State.CANCELED;
  }
}
