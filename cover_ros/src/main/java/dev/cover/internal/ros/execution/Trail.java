package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plan that the arm has begun, and where on it the arm was left. It outlasts a stop, so that a
 * client can go on or go back. Immutable.
 *
 * @param mode of the request for which it was planned
 * @param place the number of a segment. The arm is somewhere on that move, or that grip is in doubt
 */
record Trail(TaskPlanner task, Request.Mode mode, Plan plan, int place) {
  /**
   * A segment as it is to be run: whole or in part, forwards or backwards.
   *
   * @param place the number of the plan's segment that it lies on
   */
  record Leg(Segment segment, int place) {}

  Trail at(int other) {
    return new Trail(task, mode, plan, other);
  }

  Segment segment() {
    return plan.segments().get(place);
  }

  /** Whether it ends, in one direction or the other, where a mode is to take a cycle. */
  boolean serves(Request.Mode wanted) {
    return wanted == mode || (mode == Request.Mode.FORWARD && wanted != Request.Mode.GO_HOME);
  }

  /** Whether a mode that it serves goes on along it, and not back. */
  boolean leadsOn(Request.Mode wanted) {
    return wanted == mode || wanted == Request.Mode.RESUME;
  }

  /** Whether the arm has got as far as a release on a spot. */
  boolean isPastSpot() {
    return plan.segments().subList(0, place + 1).stream()
        .anyMatch(one -> one instanceof Grip grip && grip.isAtSpot());
  }

  /** Where it stands, as a client is told. */
  Result result() {
    return new Result(
        ResultCode.SOLVED, "", plan, false, 0, false, new Result.Run(segment().name(), null, 0, 0));
  }

  /** The whole plan. */
  List<Leg> legs() {
    return IntStream.range(0, plan.segments().size()).mapToObj(i -> leg(i, true)).toList();
  }

  /** What takes an arm at {@code q} to the plan's end, or back to its start. It may be slow. */
  List<Leg> legsFrom(double[] q, boolean isForward) throws RefusedException {
    List<Leg> legs = new ArrayList<>();
    switch (leg(place, isForward).segment()) {
      case Move move -> legs.add(new Leg(remainder(move, q), place));
      case Grip grip -> {
        // The fingers open first, with the object on its support. To fingers that are already
        // closed, Franka's GripperCommand for a grasp is a move, which succeeds with no force.
        if (grip.isGrasp()) {
          legs.add(new Leg(grip.reversed(), place));
        }
        legs.add(new Leg(grip, place));
      }
    }
    int step = isForward ? 1 : -1;
    for (int i = place + step; i >= 0 && i < plan.segments().size(); i += step) {
      legs.add(leg(i, isForward));
    }
    return legs;
  }

  /** The arm as it is during a segment. It is new, since a model belongs to one thread. */
  ArmModel modelOf(Segment segment) {
    Arm arm =
        switch (segment) {
          case Move move -> move.arm();
          case Grip grip ->
              grip.state().held() == null ? grip.sweep() : grip.load().grasp().holding();
        };
    String purpose = task.picksAndPlaces() ? "the step " + segment.name() + " of " : "the task ";
    return new ArmModel(purpose + task.name(), arm, task.scene().clearance());
  }

  private Leg leg(int number, boolean isForward) {
    Segment segment = plan.segments().get(number);
    return new Leg(isForward ? segment : segment.reversed(), number);
  }

  private Move remainder(Move move, double[] q) throws RefusedException {
    ArmModel model = modelOf(move);
    double time = TrajectoryProjection.on(move.trajectory(), model.deviation(), q).time();
    double[] onPath = Trajectories.position(move.trajectory(), time);
    double widening = move.timed().wideningAt(time);
    if (!model.isNear(q, onPath, 0, widening)) {
      String remedy =
          task.picksAndPlaces()
              ? ""
              : "; set scratch_timeout in a FORWARD or REVERSE request to plan from where it is";
      throw new RefusedException(
          ResultCode.NOT_AT_START,
          model.whyNotNear(q, onPath, 0, widening, "the last path") + remedy);
    }
    return move.from(time)
        .orElseThrow(
            () ->
                new RefusedException(
                    ResultCode.UNCOVERED, "no start from here keeps within the limits"))
        .turnedTo(q);
  }
}
