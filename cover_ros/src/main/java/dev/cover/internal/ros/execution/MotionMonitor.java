package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Corridor;
import dev.cover.internal.retiming.Timed;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.planning.ArmModel;
import org.jspecify.annotations.Nullable;

/**
 * Keeps up with the controller and the arm during one motion. It decides nothing.
 *
 * <p>The arm has two witnesses. The joint states give its deviation. The controller's own feedback,
 * where there is any, says better whether it moves, because no relay can freeze or delay it.
 */
final class MotionMonitor {
  private final ArmModel model;
  private final WorldStateMonitor world;
  private final ControllerLink link;
  private final Trajectory timed;
  private final Corridor corridor;
  private final ArmTracker arm;
  private final Playback playback;
  private final Standstill standstill;
  private @Nullable RefusedException jointProblem;
  private boolean hasJointStates = true;
  private boolean hasFeedback;

  /**
   * Begins as a motion is sent.
   *
   * @param state the controller's, or null if its place must be inferred
   */
  MotionMonitor(
      ArmModel model,
      WorldStateMonitor world,
      ControllerLink link,
      Command motion,
      Corridor corridor,
      JointStates.Sample joints,
      @Nullable ControllerState state) {
    this.model = model;
    this.world = world;
    this.link = link;
    timed = motion.trajectory();
    this.corridor = corridor;
    arm = new ArmTracker(model, motion(), joints);
    standstill = new Standstill(arm.q(), joints.measured());
    playback =
        state == null
            ? new InferredPlayback(world.clocks(), motion, arm)
            : new ObservedPlayback(link, world.clocks(), motion, state);
  }

  /** Takes in all that has arrived. */
  void update() {
    playback.update();
    readJointStates();
    ControllerState state = link.stateWithin(world.settings().brakeTimeout());
    double[] feedback = state == null ? null : state.feedbackOf(link.jointNames());
    double[] reference = state == null ? null : state.referenceOf(link.jointNames());
    boolean hadFeedback = hasFeedback;
    hasFeedback = feedback != null;
    if (state != null && feedback != null && reference != null) {
      standstill.update(atArm(feedback), state.stamp(), atArm(reference));
    } else if (hasJointStates) {
      standstill.update(arm.q(), arm.measured(), Trajectories.position(timed, playback.place()));
    }
    if (hasFeedback != hadFeedback) {
      // The two witnesses may have different clocks.
      standstill.restart();
    }
  }

  /** A posture in the turns in which the arm was last seen. */
  double[] atArm(double[] q) {
    return Turns.near(model.robot(), q, standstill.position());
  }

  Trajectory timed() {
    return timed;
  }

  Timed motion() {
    return new Timed(timed, corridor);
  }

  ArmTracker arm() {
    return arm;
  }

  Playback playback() {
    return playback;
  }

  Standstill standstill() {
    return standstill;
  }

  /** The earliest place that the arm or its reference has yet to pass. */
  double rearmostPlace() {
    return Math.min(arm.place(), playback.place());
  }

  /** A place as a share of the motion's time. */
  double shareAt(double place) {
    return timed.duration() > 0 ? place / timed.duration() : 0;
  }

  /** Throws if the joint states or the fingers could not be used at the last update. */
  void requireJointStates() throws RefusedException {
    if (jointProblem != null) {
      throw jointProblem;
    }
  }

  /** Joint states that have yet to leave the start may only be late, but feedback is never so. */
  boolean hasArmHalted() {
    return arm.hasLeftStart()
        ? standstill.isLeftBehind()
        : hasFeedback && standstill.failsToSetOff();
  }

  /** Whether either witness is fresh. */
  boolean knowsArm() {
    return hasFeedback || hasJointStates;
  }

  /** Whether there is a witness, and each has every joint within some radians of a target. */
  boolean isArmAt(double[] target, double tolerance) {
    return knowsArm()
        && JointSpace.maxDifference(standstill.position(), atArm(target)) <= tolerance
        && (!hasJointStates || arm.jointError(target) <= tolerance);
  }

  private void readJointStates() {
    jointProblem = null;
    JointStates.Sample sample;
    try {
      sample = world.joints(model.jointNames());
    } catch (RefusedException stale) {
      jointProblem = stale;
      hasJointStates = false;
      return;
    }
    hasJointStates = true;
    double fingerError = 0;
    try {
      fingerError = world.fingerError(model, ResultCode.DEVIATED);
    } catch (RefusedException moved) {
      jointProblem = moved;
    }
    arm.update(sample, fingerError, playback.place());
  }
}
