package dev.cover.internal.ros.execution;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.retiming.Ramps;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One motion, from when it is sent until the arm has arrived or stopped.
 *
 * <pre>
 * STARTING ──► MOVING ──► SETTLING ──► ARRIVED
 *     └──────────┴───────────┴───────► {@link Stop}
 * </pre>
 *
 * Each state has a deadline in real time. Only an arrival, and a goal that the controller rejects
 * before anything has moved, end without a stop.
 */
final class MoveExecution implements SegmentExecution {
  /** Tuning: real seconds for which the controller's state says where it measures the arm. */
  private static final double MAX_STATE_AGE = 0.25;

  /** Tuning: a controller that has been silent for more real seconds is taken to have no state. */
  private static final double MAX_SILENCE = 30;

  /** A speed scaling above this would take the motion past the arm's limits. */
  private static final double MAX_SPEED_SCALING = 1.001;

  private static final int GLIDE_SAMPLES = 17;

  /**
   * Tuning: in seconds. It covers what the arm may creep before the controller takes the motion.
   */
  private static final double SHORTEST_LEAD_IN = 0.05;

  /**
   * Tuning: the same where the controller cannot be followed. A stamped motion must arrive in it.
   */
  private static final double BLIND_LEAD_IN = 0.25;

  private enum State {
    /** The controller has yet to accept the goal. */
    STARTING,
    MOVING,
    /** The reference is at the goal, and the arm is not yet. */
    SETTLING,
    ARRIVED
  }

  private final PlanWatch watch;
  private final BooleanSupplier isCanceled;
  private final WorldStateMonitor world;
  private final Clocks clocks;
  private final ArmModel model;
  private final Trajectory timed;
  private final double wideningAtStart;
  private final ControllerLink link;
  private final MotionMonitor monitor;

  /** As the caller is told of it: stamped with the time at which it was sent. */
  private final Command command;

  /** Null on the topic. */
  private final @Nullable ControllerGoal goal;

  private State state = State.STARTING;
  private long stateBegan;

  private long lastRosTime;
  private long lastRosTick;
  private @Nullable Stop stop;

  /** Checks that the arm may begin now, and sends the motion. */
  MoveExecution(
      Move move,
      ArmModel model,
      PlanWatch watch,
      BooleanSupplier isCanceled,
      Devices devices,
      Runnable beforeSending)
      throws RefusedException {
    this.model = model;
    this.watch = watch;
    this.isCanceled = isCanceled;
    world = devices.world();
    clocks = world.clocks();
    wideningAtStart = move.timed().wideningAt(0);
    Settings settings = world.settings();
    Trajectory slowed = Trajectories.slowed(move.trajectory(), settings.speed());
    JointStates.Sample joints = world.joints(model.jointNames());
    double[] start = slowed.positions()[0];
    double[] q = Turns.near(model.robot(), joints.q(), start);
    double fingerError = world.fingerError(model, ResultCode.NOT_AT_START);
    checkGlide(q, start, fingerError, "the start of the motion");

    link = new ControllerLink(devices.controller(), model.arm(), clocks);
    ControllerState seen = link.stateWithin(Math.max(MAX_STATE_AGE, settings.brakeTimeout()));
    // The controller glides from what it measures, so its count of turns is the one that matters.
    double[] feedback = seen == null ? null : seen.feedbackOf(model.jointNames());
    timed = slowed.turnedTo(model.robot(), feedback == null ? joints.q() : feedback);
    if (seen != null) {
      checkControllerAtStart(seen, fingerError);
    }

    // One that has only just fallen silent may be stalled, and would enter a stamped motion late.
    ControllerState heard = link.stateWithin(Math.max(MAX_SILENCE, settings.brakeTimeout()));
    boolean isObserved = heard != null && goesAnywhere();
    double glide =
        Math.max(
            Ramps.leadIn(model.robot(), q, start, settings.speed()),
            feedback == null
                ? 0
                : Ramps.leadIn(model.robot(), feedback, timed.positions()[0], settings.speed()));
    double leadIn =
        Math.max(glide, isObserved && feedback != null ? SHORTEST_LEAD_IN : BLIND_LEAD_IN);
    if (heard == null) {
      world.requireClockWithin(leadIn / 2);
    }
    beforeSending.run();
    lastRosTime = clocks.rosNow();
    command =
        new Command(model.jointNames(), timed, lastRosTime, leadIn).withEffortsFor(model.arm());
    monitor =
        new MotionMonitor(
            model,
            world,
            link,
            command,
            move.timed().corridor(),
            joints,
            isObserved ? heard : null);
    // Without a stamp it begins when it arrives, however late. Its place must then be observed.
    goal = link.send(link.route(), heard == null ? command : command.stamped(0));
    stateBegan = clocks.steadyNow();
    lastRosTick = stateBegan;
  }

  @Override
  public Progress progress() {
    Progress.Phase running =
        state == State.SETTLING ? Progress.Phase.SETTLING : Progress.Phase.MOVING;
    return new Progress(
        stop == null ? running : Progress.Phase.BRAKING,
        state == State.ARRIVED ? 1 : monitor.arm().progress(),
        monitor.arm().deviation(),
        stop == null ? timed.duration() - monitor.playback().place() : stop.remaining());
  }

  double maxDeviation() {
    return monitor.arm().maxDeviation();
  }

  Command command() {
    return command;
  }

  /** Whether the controller has taken the motion, as far as that can be known. */
  boolean isAccepted() {
    return state != State.STARTING;
  }

  @Override
  public boolean step() throws RefusedException {
    monitor.update();
    if (stop == null) {
      stepRunning();
    } else if (stop.step()) {
      throw new RefusedException(stop.code(), stop.message());
    }
    return state == State.ARRIVED;
  }

  /** Begins to stop, unless it already does. */
  void stop(RefusedException why) {
    if (stop == null) {
      monitor.update();
      beginStop(why).brake();
    }
  }

  void freeze(String why) {
    (stop == null ? beginStop(new RefusedException(ResultCode.CANCELED, why)) : stop).freeze();
  }

  /** Once it has ended, a freeze that must go on being stepped. */
  @Nullable Freeze unfinishedFreeze() {
    return stop == null ? null : stop.unfinishedFreeze();
  }

  private Stop beginStop(RefusedException why) {
    Stop begun = new Stop(why, model, watch, world, link, monitor);
    stop = begun;
    return begun;
  }

  /** The glide begins where the controller measures the arm, whatever the joint states say. */
  private void checkControllerAtStart(ControllerState seen, double fingerError)
      throws RefusedException {
    checkSpeedScaling(seen);
    double[] feedback = seen.feedbackOf(model.jointNames());
    if (feedback != null) {
      String place = "the start of the motion by the controller's own feedback";
      checkGlide(feedback, timed.positions()[0], fingerError, place);
    }
  }

  private static void checkSpeedScaling(@Nullable ControllerState seen) throws RefusedException {
    if (seen != null && seen.speedScaling() > MAX_SPEED_SCALING) {
      throw RefusedException.of(
          ResultCode.CONTROLLER_FAILED,
          "the controller's speed scaling is %.2f, which would break the limits; set it to 1 or less",
          seen.speedScaling());
    }
  }

  /** A motion that does not cannot be followed in the reference. */
  private boolean goesAnywhere() {
    double[] start = timed.positions()[0];
    return Arrays.stream(timed.positions())
        .anyMatch(q -> JointSpace.distance(q, start) > ObservedPlayback.ON_PATH);
  }

  /**
   * Checks the whole lead-in. Its beginning alone would not do: a joint with stops that is a turn
   * off looks right there, and would sweep the whole turn.
   */
  private void checkGlide(double[] q, double[] start, double fingerError, String place)
      throws RefusedException {
    Curve glide = Curve.line(q, start);
    double[] between = new double[q.length];
    for (int i = 0; i < GLIDE_SAMPLES; i++) {
      glide.at((double) i / GLIDE_SAMPLES, between);
      if (!model.isNear(between, start, fingerError, wideningAtStart)) {
        throw new RefusedException(
            ResultCode.NOT_AT_START,
            model.whyNotNear(between, start, fingerError, wideningAtStart, place));
      }
    }
  }

  private void stepRunning() throws RefusedException {
    if (goal != null && goal.state() == ControllerGoal.State.REJECTED) {
      throw new RefusedException(ResultCode.CONTROLLER_FAILED, goal.failure());
    }
    advanceState();
    try {
      checkController();
    } catch (RefusedException why) {
      beginStop(why).freeze();
      return;
    }
    try {
      checkCell();
      if (state == State.SETTLING && hasArrived()) {
        enter(State.ARRIVED);
      } else {
        checkLateness();
      }
    } catch (RefusedException why) {
      beginStop(why).brake();
    }
  }

  private void advanceState() {
    if (state == State.STARTING && (goal == null || goal.wasAccepted())) {
      enter(State.MOVING);
    }
    if (state == State.MOVING && monitor.playback().isOver()) {
      enter(State.SETTLING);
    }
  }

  private void enter(State next) {
    state = next;
    stateBegan = clocks.steadyNow();
  }

  /** The faults after which the controller is not where a brake would begin. */
  private void checkController() throws RefusedException {
    Settings settings = world.settings();
    if (goal != null && !goal.failure().isEmpty()) {
      throw new RefusedException(ResultCode.CONTROLLER_FAILED, goal.failure());
    }
    // A stamped goal that arrives after its lead-in is entered with a jump.
    double answerTime =
        monitor.playback() instanceof ObservedPlayback
            ? command.leadIn() + settings.maxLag()
            : Math.max(command.leadIn(), settings.brakeTimeout());
    if (state == State.STARTING && clocks.since(stateBegan) > answerTime) {
      throw new RefusedException(ResultCode.CONTROLLER_FAILED, "the controller did not answer");
    }
    // A brake's stamp would be from before the jump.
    if (clocks.rosNow() < lastRosTime) {
      throw new RefusedException(
          ResultCode.STALE, "the clock jumped back, so no pose can be believed");
    }
    checkSpeedScaling(link.stateWithin(MAX_STATE_AGE));
    monitor.playback().requireOnPath();
    if (state == State.MOVING) {
      monitor.playback().requireProgress(Math.max(settings.maxLag(), settings.brakeTimeout()));
    }
    if (monitor.hasArmHalted()) {
      throw new RefusedException(
          ResultCode.NOT_ARRIVED,
          "the arm halted while the controller played on; was it a reflex?");
    }
  }

  private void checkCell() throws RefusedException {
    if (isCanceled.getAsBoolean()) {
      throw RefusedException.canceled();
    }
    checkClock();
    monitor.requireJointStates();
    if (!monitor.arm().isOnPath()) {
      throw new RefusedException(ResultCode.DEVIATED, monitor.arm().whyOffPath());
    }
    watch.requireSafe(monitor.shareAt(monitor.rearmostPlace()));
  }

  /** Ages are in ROS time, so nothing would go stale while that stands still. */
  private void checkClock() throws RefusedException {
    long now = clocks.rosNow();
    if (now > lastRosTime) {
      lastRosTime = now;
      lastRosTick = clocks.steadyNow();
    } else if (clocks.since(lastRosTick) > world.settings().maxLag()) {
      throw RefusedException.of(
          ResultCode.STALE,
          "/clock has stood still for the max_lag of %.3f s",
          world.settings().maxLag());
    }
  }

  private boolean hasArrived() {
    double[] end = Trajectories.position(timed, timed.duration());
    return monitor.isArmAt(end, world.settings().goalTolerance())
        && monitor.arm().isAtEnd()
        && !isStillPlayed(end);
  }

  /**
   * A place that is inferred heeds no speed scaling, and a small motion is at its goal all along.
   */
  private boolean isStillPlayed(double[] end) {
    ControllerState seen = link.stateWithin(MAX_STATE_AGE);
    double[] reference = seen == null ? null : seen.referenceOf(model.jointNames());
    return reference != null
        && !goesAnywhere()
        && (goal == null || !goal.hasEnded())
        && JointSpace.distance(Turns.near(model.robot(), reference, end), end)
            > ObservedPlayback.AT_REST;
  }

  private void checkLateness() throws RefusedException {
    Settings settings = world.settings();
    double overtime = state == State.SETTLING ? clocks.since(stateBegan) : 0;
    double due = monitor.playback().place() + overtime - settings.maxLag();
    if (due < timed.duration() && monitor.arm().isBehind(due)) {
      if (goal == null && !monitor.arm().hasLeftStart()) {
        throw new RefusedException(
            ResultCode.CONTROLLER_FAILED,
            "the arm did not begin to move; is the controller active?" + link.adviceIfUnheeded());
      }
      throw RefusedException.of(
          ResultCode.NOT_ARRIVED,
          "the joint states are more than the max_lag of %.3f s behind the command",
          settings.maxLag());
    }
    if (overtime > settings.goalTimeout()) {
      throw RefusedException.of(
          ResultCode.NOT_ARRIVED,
          "%.1f s after the trajectory ended, a joint is %.4f from the goal; arrival needs the"
              + " goal_tolerance of %.4f, and a deviation under the clearance",
          settings.goalTimeout(),
          monitor.arm().jointError(Trajectories.position(timed, timed.duration())),
          settings.goalTolerance());
    }
  }
}
