package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.Step;
import dev.cover.internal.cycle.StepGuard;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.execution.ActiveExecution;
import dev.cover.internal.ros.execution.Arrangement;
import dev.cover.internal.ros.execution.Controller;
import dev.cover.internal.ros.execution.Execution;
import dev.cover.internal.ros.execution.Freeze;
import dev.cover.internal.ros.execution.MotionResult;
import dev.cover.internal.ros.execution.Progress;
import dev.cover.internal.ros.execution.RequestCallback;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.pickplace.CycleState.Hand;
import dev.cover.internal.ros.pickplace.CycleState.Position;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.PathGuard;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Runs a cycle's stages one after another, forwards or backwards. Backwards, the grasp opens the
 * fingers and the release closes them. After a stop no further stage begins, so a stop never opens
 * the hand.
 */
final class CycleExecution implements Execution {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: real seconds between two feedback messages while the fingers move. */
  private static final double FEEDBACK_PERIOD = 0.05;

  private static final String OFF_PATH_REMEDY =
      "guide the arm back, or clear the hand and start again";

  private final CycleState state;
  private final boolean isForward;
  private final Arrangement arrangement;
  private final WorldStateMonitor world;
  private final Controller controller;
  private final Gripper gripper;
  private final CycleCallback client;
  private final long lookupNanos;
  private final RequestCallback relay = new Relay();
  private @Nullable Execution motion;
  private @Nullable Grip grip;
  private @Nullable Freeze unfinishedFreeze;
  private @Nullable RefusedException stop;
  private double maxDeviation;
  private long lastFeedback;

  /** Nothing is sent before the first {@link #step}. */
  CycleExecution(
      CycleState state,
      boolean isForward,
      Arrangement arrangement,
      CycleRunner.Cell cell,
      CycleCallback client,
      long lookupNanos) {
    this.state = state;
    this.isForward = isForward;
    this.arrangement = arrangement;
    this.client = client;
    this.lookupNanos = lookupNanos;
    world = cell.world();
    controller = cell.controller();
    gripper = cell.gripper();
  }

  @Override
  public Optional<MotionResult> step() {
    try {
      if (motion != null) {
        stepMotion(motion);
      } else if (grip != null) {
        stepGrip(grip);
      }
      while (motion == null && grip == null) {
        if (isAtEndOfStage() && state.stage.next(isForward).isEmpty()) {
          return Optional.of(result(ResultCode.SOLVED, ""));
        }
        if (isAtEndOfStage()) {
          enterNextStage();
        }
        beginStage();
      }
      return Optional.empty();
    } catch (RefusedException why) {
      return Optional.of(result(why.code(), why.reason()));
    }
  }

  @Override
  public void stop(RefusedException why) {
    stop = stop == null ? why : stop;
    if (motion != null) {
      motion.stop(why);
    }
  }

  @Override
  public MotionResult abandon(String why) {
    if (motion != null) {
      motion.abandon(why);
      unfinishedFreeze = motion.unfinishedFreeze();
    }
    return result(ResultCode.CANCELED, why);
  }

  @Override
  public @Nullable Freeze unfinishedFreeze() {
    return unfinishedFreeze;
  }

  /** Only the last stage tells how long is left, so that no request waits for an earlier one. */
  @Override
  public Progress progress() {
    Progress now = motion == null ? gripping() : motion.progress();
    boolean isLast = motion != null && state.stage.next(isForward).isEmpty();
    double remaining = isLast ? now.remaining() : Double.POSITIVE_INFINITY;
    return new Progress(now.phase(), now.goal(), now.fraction(), now.deviation(), remaining);
  }

  @Override
  public double maxDeviation() {
    return maxDeviation;
  }

  @Override
  public RequestCallback callback() {
    return relay;
  }

  private void stepMotion(Execution running) throws RefusedException {
    MotionResult end = running.step().orElse(null);
    maxDeviation = Math.max(maxDeviation, running.maxDeviation());
    if (end == null) {
      return;
    }
    motion = null;
    unfinishedFreeze = running.unfinishedFreeze();
    if (end.code() != ResultCode.SOLVED) {
      requireStillHeld();
      throw new RefusedException(end.code(), end.message());
    }
    state.position = isForward ? Position.END : Position.BEGINNING;
  }

  private void stepGrip(Grip running) throws RefusedException {
    try {
      if (!running.isDone()) {
        if (world.clocks().since(lastFeedback) >= FEEDBACK_PERIOD) {
          lastFeedback = world.clocks().steadyNow();
          relay.progress(gripping());
        }
        return;
      }
    } catch (RefusedException failure) {
      if (running.hasClosedOnNothing()) {
        state.letGo(Hand.EMPTY, world.now());
      }
      throw failure;
    }
    grip = null;
    if (state.stage.movesArm()) {
      // The empty fingers are back where the carry was proved for.
      return;
    }
    if (!running.isGrasp()) {
      state.letGo(Hand.EMPTY, world.now());
      world.assumeFingers(Map.of());
    }
    boolean isAtEnd = running.isGrasp() == (state.stage == Stage.GRASP);
    state.position = isAtEnd ? Position.END : Position.BEGINNING;
  }

  private void beginStage() throws RefusedException {
    if (stop != null) {
      throw stop;
    }
    if (client.isCanceled()) {
      throw new RefusedException(ResultCode.CANCELED, "the goal was canceled");
    }
    requireStillHeld();
    if (state.hand == Hand.LOST && isForward) {
      throw lost();
    }
    if (!state.stage.movesArm()) {
      beginGrip();
    } else if (state.hand == Hand.LOST && !areFingersClosedAsPlanned()) {
      double closed = state.planned.cycle().grasp().closed();
      grip = new Grip(gripper, command(false, closed), state.model(Step.Kind.CARRY), world);
    } else {
      beginMotion();
    }
  }

  private void beginMotion() throws RefusedException {
    ArmModel model = state.model(state.stage.step);
    Trajectory whole = state.step().trajectory();
    whole = isForward ? whole : Trajectories.reversed(whole);
    ArmModel.Remainder remainder =
        state.position == Position.UNDER_WAY
            ? model.remainder(whole, world.joints(model).q(), OFF_PATH_REMEDY)
            : new ArmModel.Remainder(whole, 0);
    StepMotion proved = new StepMotion(state, arrangement, isForward, remainder);
    motion = new ActiveExecution(proved, relay, world, controller);
    state.position = Position.UNDER_WAY;
    state.hasCarried |= state.isHolding();
    LOG.info(
        "{}: {}{}",
        state.planned.task().name(),
        state.stage.label(),
        isForward ? "" : ", backwards");
  }

  private void beginGrip() throws RefusedException {
    // After a failure the fingers open first, with the object on its support. To fingers that are
    // already closed, Franka's GripperCommand for a grasp is a move, which succeeds with no force.
    boolean isGrasp =
        (state.stage == Stage.GRASP) == isForward && state.position != Position.UNDER_WAY;
    ArmModel model = state.model(state.stage.step);
    Trajectory before = state.step().trajectory();
    double[] station = Trajectories.position(before, before.duration());
    double[] q = world.joints(model).q();
    if (!model.isNear(q, station, 0)) {
      throw new RefusedException(
          ResultCode.NOT_AT_START,
          model.whyNotNear(q, station, 0, "where the fingers are to move"));
    }
    requireRoomForFingers(station);
    if (isGrasp) {
      new ObjectWatch(state, arrangement, state.stage == Stage.RELEASE).requireUnmoved(true);
    }
    ArmModel after = state.model(isGrasp ? Step.Kind.CARRY : Step.Kind.REACH);
    grip = new Grip(gripper, command(isGrasp, state.planned.rules().job.opened()), after, world);
    state.position = Position.UNDER_WAY;
    if (isGrasp) {
      state.hand = Hand.HOLDING;
      // Fingers that nothing reports count as closed until they are known to have opened.
      world.assumeFingers(after.arm().fingers());
    }
  }

  private void requireRoomForFingers(double[] station) throws RefusedException {
    PlannedCycle planned = state.planned;
    StepGuard guard = new StepGuard(planned.rules(), state.step());
    List<Movable> obstacles = planned.task().scene().movable();
    for (int i = 0; i < obstacles.size(); i++) {
      if (i != planned.rules().job.object()) {
        ObstacleObservation seen = arrangement.current(i);
        SnappedPose pose = PoseSlots.snap(obstacles.get(i), seen);
        if (pose != null
            && !seen.isSameAs(planned.observations().get(i))
            && !guard.mayMoveFingers(planned.cycle(), station, pose)) {
          throw PathGuard.blockedBy(pose);
        }
      }
    }
  }

  /** Fingers that have moved during the carry no longer hold the object as it was proved. */
  private void requireStillHeld() throws RefusedException {
    if (state.stage == Stage.CARRY && state.isHolding() && !areFingersClosedAsPlanned()) {
      state.letGo(Hand.LOST, world.now());
      throw lost();
    }
  }

  private boolean areFingersClosedAsPlanned() {
    try {
      world.fingerError(state.model(Step.Kind.CARRY), ResultCode.GRASP_FAILED);
      return true;
    } catch (RefusedException moved) {
      return false;
    }
  }

  private RefusedException lost() {
    return RefusedException.of(
        ResultCode.GRASP_FAILED,
        "the fingers moved during the carry, so %s is taken to be lost; see that the hand is empty,"
            + " and ask for PUT_BACK to bring the arm to its start",
        state.planned.rules().object.name());
  }

  private Gripper.Command command(boolean isGrasp, double open) {
    double closed = state.planned.cycle().grasp().closed();
    return new Gripper.Command(
        isGrasp,
        open,
        closed,
        state.planned.rules().robot().linkage(),
        world.settings().fingerTolerance());
  }

  private boolean isAtEndOfStage() {
    return state.position == (isForward ? Position.END : Position.BEGINNING);
  }

  private void enterNextStage() {
    state.stage = state.stage.next(isForward).orElseThrow();
    state.position = isForward ? Position.BEGINNING : Position.END;
  }

  private static Progress gripping() {
    return new Progress(Progress.Phase.GRIPPING, "", 0, 0, 0);
  }

  private MotionResult result(ResultCode code, String message) {
    return new MotionResult(code, message, null, lookupNanos, null);
  }

  /** Tells the client of each stage's progress, and of the end of the whole. */
  private final class Relay implements RequestCallback {
    @Override
    public void progress(Progress progress) {
      client.progress(state.planned, state.stage, state.isHolding(), progress);
    }

    @Override
    public void finished(MotionResult result) {
      client.finished(
          new CycleResult(
              result.code(),
              result.message(),
              state.planned,
              lookupNanos,
              state.stage,
              state.isHolding(),
              maxDeviation));
    }

    @Override
    public boolean isCanceled() {
      return client.isCanceled();
    }
  }
}
