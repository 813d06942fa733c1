package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.Step;
import dev.cover.internal.cycle.StepGuard;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.execution.Arrangement;
import dev.cover.internal.ros.execution.MotionResult;
import dev.cover.internal.ros.execution.ProvedMotion;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.PathGuard;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One step of a cycle, or what is left of it, in either direction. */
final class StepMotion implements ProvedMotion {
  private final CycleState state;
  private final Arrangement arrangement;
  private final Step step;
  private final boolean isForward;
  private final ArmModel.Remainder remainder;
  private final StepGuard guard;
  private final ObjectWatch object;
  private final List<Movable> obstacles;

  /** The last report of each obstacle that passed. What is left only shrinks, so it still does. */
  private final List<ObstacleObservation> passed;

  /** The place, in this direction, from which the hand may hide the object that it nears. */
  private final double approachBegins;

  /** The remainder is of the step as it runs in this direction. */
  StepMotion(
      CycleState state, Arrangement arrangement, boolean isForward, ArmModel.Remainder remainder) {
    this.state = state;
    this.arrangement = arrangement;
    this.isForward = isForward;
    this.remainder = remainder;
    step = state.step();
    guard = new StepGuard(state.planned.rules(), step);
    object = new ObjectWatch(state, arrangement, step.kind() == Step.Kind.RETURN);
    obstacles = state.planned.task().scene().movable();
    passed = new ArrayList<>(state.planned.observations());
    approachBegins = isForward ? step.trailingBegins() : duration() - step.leadingEnds();
  }

  @Override
  public ArmModel model() {
    return state.model(step.kind());
  }

  @Override
  public Trajectory trajectory() {
    return remainder.trajectory();
  }

  @Override
  public String goal() {
    return isForward ? state.planned.goal() : state.planned.start();
  }

  @Override
  public void requireFree(Trajectory timed, double from) throws RefusedException {
    double place = placeOnStep(timed, from);
    for (int i = 0; i < obstacles.size(); i++) {
      if (i == state.planned.rules().job.object()) {
        checkObject(place);
        continue;
      }
      ObstacleObservation seen = arrangement.current(i);
      if (!seen.isSameAs(passed.get(i))) {
        requireClear(PoseSlots.snap(obstacles.get(i), seen), place);
        passed.set(i, seen);
      }
    }
  }

  @Override
  public boolean wouldTouch(Trajectory timed, double from, double to) {
    for (int i = 0; i < obstacles.size(); i++) {
      SnappedPose pose = lastKnownPose(i);
      if (pose != null) {
        // The guard asks for the clearance, so that is taken off again.
        double excess = pose.excess() - state.planned.task().scene().clearance();
        SnappedPose bare = new SnappedPose(pose.obstacle(), pose.xyzYaw(), excess);
        if (!isFree(bare, placeOnStep(timed, from), placeOnStep(timed, to))) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public MotionResult result(ResultCode code, String message, MotionResult.Run run) {
    return new MotionResult(code, message, null, 0, run);
  }

  private void checkObject(double place) throws RefusedException {
    if (state.isHolding()) {
      return;
    }
    if (state.hand == CycleState.Hand.LOST) {
      object.requireFound();
    }
    boolean nearsIt = step.kind() == (isForward ? Step.Kind.REACH : Step.Kind.RETURN);
    if (nearsIt) {
      object.requireUnmoved(place >= approachBegins);
    } else {
      requireClear(asObstacle(object.displaced()), place);
    }
  }

  /** Null if it is absent, cannot be used, or is where the step was proved for. */
  private @Nullable SnappedPose lastKnownPose(int obstacle) {
    try {
      if (obstacle == state.planned.rules().job.object()) {
        return state.isHolding() ? null : renamed(object.displaced());
      }
      ObstacleObservation seen = arrangement.lastKnown(obstacle);
      return seen == null || seen.isSameAs(passed.get(obstacle))
          ? null
          : PoseSlots.snap(obstacles.get(obstacle), seen);
    } catch (RefusedException unusable) {
      return null;
    }
  }

  /** During the carry the guard takes the object to be in the hand, unless it has another name. */
  private @Nullable SnappedPose asObstacle(@Nullable SnappedPose pose) {
    return step.kind() == Step.Kind.CARRY ? renamed(pose) : pose;
  }

  private static @Nullable SnappedPose renamed(@Nullable SnappedPose pose) {
    if (pose == null) {
      return null;
    }
    Movable held = pose.obstacle();
    Movable loose =
        new Movable("the loose " + held.name(), held.shape(), held.region(), held.tolerance());
    return new SnappedPose(loose, pose.xyzYaw(), pose.excess());
  }

  private void requireClear(@Nullable SnappedPose pose, double place) throws RefusedException {
    if (pose != null && !isFree(pose, place, duration())) {
      throw PathGuard.blockedBy(pose);
    }
  }

  private boolean isFree(SnappedPose pose, double from, double to) {
    return isForward
        ? guard.isFree(pose, from, to)
        : guard.isFree(pose, duration() - from, duration() - to);
  }

  /**
   * A place on the step, in this direction, that the arm has reached. A resumed motion begins
   * slowly and then keeps the step's own timing, so it is measured from the end.
   */
  private double placeOnStep(Trajectory timed, double time) {
    double left = timed.duration() > 0 ? 1 - time / timed.duration() : 0;
    return Math.max(remainder.origin(), duration() - left * trajectory().duration());
  }

  private double duration() {
    return step.trajectory().duration();
  }
}
