package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Brings a motion to rest, with the reference where the arm is. It ends in one of two ways: the arm
 * has been seen at the end of a brake, or it has been frozen.
 *
 * <pre>
 * Slowing ──► Resting ──► over
 *    │           │         ▲
 *    └─────► Freezing ─────┘      any doubt, and every deadline, leads here
 * </pre>
 */
final class Stop {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: real seconds after which the caller is told that a hold is still unconfirmed. */
  private static final double MAX_CONFIRMATION_TIME = 1.5;

  /**
   * Tuning: the radians between arm and reference that count as rest follow goal_tolerance, which
   * users set above their arm's steady error, within these. A Panda pulls 6 Nm at the lower one.
   */
  private static final double MIN_REST_ERROR = 0.01;

  private static final double MAX_REST_ERROR = 0.05;

  /** Tuning: real seconds for which an arm that is at its reference is given to stand still. */
  private static final double MAX_SETTLING = 0.3;

  private sealed interface State {}

  /** The reference slows along the path. */
  private record Slowing(Braking braking) implements State {}

  /**
   * The reference rests at a place on the path, and the arm has yet to reach it.
   *
   * @param isConfirmed false if the motion might still go on, so that a hold must follow
   */
  private record Resting(double place, double furthest, long since, boolean isConfirmed)
      implements State {}

  /**
   * The controller has been told to hold.
   *
   * @param heldAt where the arm was then thought to be
   */
  private record Freezing(Freeze freeze, double[] heldAt, long since, boolean isRepeat)
      implements State {}

  private final ArmModel model;
  private final PlanWatch watch;
  private final WorldStateMonitor world;
  private final Clocks clocks;
  private final ControllerLink link;
  private final MotionMonitor monitor;
  private ResultCode code;
  private String message;
  private @Nullable State state;

  /** Sends nothing until {@link #brake} or {@link #freeze} is called. */
  Stop(
      RefusedException why,
      ArmModel model,
      PlanWatch watch,
      WorldStateMonitor world,
      ControllerLink link,
      MotionMonitor monitor) {
    this.model = model;
    this.watch = watch;
    this.world = world;
    this.link = link;
    this.monitor = monitor;
    clocks = world.clocks();
    code = why.code();
    message = why.reason();
  }

  /** Stops along the path if that can be done, and freezes the arm if not. */
  void brake() {
    Playback playback = monitor.playback();
    double end = monitor.timed().duration();
    if (playback.isOver() && playback.isAt(positionAt(end))) {
      state = new Resting(end, end, clocks.steadyNow(), playback instanceof ObservedPlayback);
      return;
    }
    if (monitor.standstill().isLeftBehind()) {
      freezeBecause("it was not following the controller");
      return;
    }
    if (link.splices()) {
      freezeBecause("the controller splices; set its allow_trajectory_replacement to false");
      return;
    }
    Optional<Braking> braking =
        Braking.begin(
            model.plant(),
            monitor.motion(),
            playback,
            link,
            clocks,
            world.settings().brakeTimeout());
    if (braking.isPresent()) {
      state = new Slowing(braking.get());
      LOG.warn("braking ({}): {}", code.label(), message);
    } else if (playback.place() <= 0) {
      freeze();
    } else {
      freezeBecause("the controller was not seen to be playing the motion");
    }
  }

  /** Freezes the arm, unless that has been done. */
  void freeze() {
    if (!(state instanceof Freezing)) {
      beginFreeze(false);
      LOG.warn("freezing the arm ({}): {}", code.label(), message);
    }
  }

  /** Acts on the monitor's last update, and returns whether the stop is over. */
  boolean step() {
    return switch (Objects.requireNonNull(state)) {
      case Slowing slowing -> stepSlowing(slowing.braking());
      case Resting resting -> stepResting(resting);
      case Freezing freezing -> stepFreezing(freezing);
    };
  }

  ResultCode code() {
    return code;
  }

  String message() {
    return message;
  }

  /** Seconds until the reference rests. */
  double remaining() {
    return state instanceof Slowing(Braking braking) ? braking.remaining() : 0;
  }

  /** A freeze that must go on being stepped after the stop is over. */
  @Nullable Freeze unfinishedFreeze() {
    return state instanceof Freezing freezing && !freezing.freeze().isOver()
        ? freezing.freeze()
        : null;
  }

  private boolean stepSlowing(Braking braking) {
    double timeout = world.settings().brakeTimeout();
    try {
      braking.requireTakenUp(timeout);
    } catch (RefusedException failure) {
      fail(failure.reason());
      freeze();
      return false;
    }
    if (braking.isDone()) {
      state =
          new Resting(
              braking.restingPlace(),
              braking.furthestPlace(),
              clocks.steadyNow(),
              braking.isConfirmed());
    } else if (monitor.standstill().isLeftBehind()) {
      freezeBecause("it was not following the brake");
    } else if (braking.hasStalled(timeout)) {
      freezeBecause("the controller was not seen to finish the brake");
    } else {
      freezeBeforeContact(braking.furthestPlace());
    }
    return false;
  }

  private boolean stepResting(Resting resting) {
    if (monitor.isArmAt(positionAt(resting.place()), restError())) {
      if (!resting.isConfirmed()) {
        beginFreeze(false);
        return false;
      }
      // The next motion glides from the arm's own speed, which would carry it past this place.
      return monitor.standstill().isStill() || clocks.since(resting.since()) > MAX_SETTLING;
    }
    if (!monitor.knowsArm()
        || monitor.standstill().isStill()
        || clocks.since(resting.since()) > world.settings().goalTimeout()) {
      freezeBecause("it was not seen to reach the reference");
    } else {
      freezeBeforeContact(resting.furthest());
    }
    return false;
  }

  private boolean stepFreezing(Freezing freezing) {
    freezing.freeze().step();
    Settings settings = world.settings();
    double waited = clocks.since(freezing.since());
    double patience = Math.max(MAX_CONFIRMATION_TIME, settings.brakeTimeout());
    if (!freezing.freeze().isConfirmed()) {
      if (waited > patience) {
        fail("the controller did not confirm that it holds the arm, which may still move");
      }
      return waited > patience;
    }
    if (!monitor.knowsArm()) {
      return true;
    }
    if (!monitor.standstill().isStill()) {
      freezing.freeze().insist();
      if (waited > Math.max(patience, settings.goalTimeout())) {
        fail("the arm did not come to rest");
        return true;
      }
      return false;
    }
    // An arm that coasted on after the hold would spring back to it. It is held once more, but only
    // once, because an arm that sags under a load sinks with each hold.
    ControllerState seen = link.stateWithin(settings.brakeTimeout());
    double[] reference = seen == null ? null : seen.referenceOf(link.jointNames());
    if (freezing.isRepeat()) {
      checkReferenceAtArm(reference, freezing.heldAt());
      return true;
    }
    if (monitor.isArmAt(reference == null ? freezing.heldAt() : reference, restError())) {
      return true;
    }
    beginFreeze(true);
    return false;
  }

  /**
   * A controller that glides from its last command, not from the arm, holds where it was. An arm
   * that sags is also off its reference, but it has sunk with the hold.
   */
  private void checkReferenceAtArm(double @Nullable [] reference, double[] heldAt) {
    double[] q = monitor.standstill().position();
    double gap = reference == null ? 0 : JointSpace.maxDifference(monitor.atArm(reference), q);
    boolean hasSunk = JointSpace.maxDifference(q, heldAt) > restError();
    if (!hasSunk && gap > Math.max(MAX_REST_ERROR, world.settings().goalTolerance())) {
      fail(
          String.format(
              Locale.ROOT,
              "the controller's reference stayed %.3f from the arm, which may lunge; is"
                  + " interpolate_from_desired_state set?",
              gap));
    }
  }

  /** A hold leaves the path a little, but stops sooner than a brake that would end in contact. */
  private void freezeBeforeContact(double furthestPlace) {
    if (watch.wouldTouch(
        monitor.shareAt(monitor.rearmostPlace()), monitor.shareAt(furthestPlace))) {
      freezeBecause("a brake would have ended in contact with an obstacle");
    }
  }

  private void freezeBecause(String cause) {
    message += "; the arm was frozen, because " + cause;
    freeze();
  }

  private void beginFreeze(boolean isRepeat) {
    double brakeLifetime = remaining();
    double[] q = monitor.standstill().position();
    state =
        new Freezing(
            new Freeze(link, clocks, monitor.standstill()::position, brakeLifetime),
            q,
            clocks.steadyNow(),
            isRepeat);
    monitor.standstill().restart();
  }

  private void fail(String failure) {
    code = ResultCode.CONTROLLER_FAILED;
    message += "; then " + failure;
  }

  private double restError() {
    return Math.clamp(world.settings().goalTolerance(), MIN_REST_ERROR, MAX_REST_ERROR);
  }

  private double[] positionAt(double place) {
    return Trajectories.position(monitor.timed(), place);
  }
}
