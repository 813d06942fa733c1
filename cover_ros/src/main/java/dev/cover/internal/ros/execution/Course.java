package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is to be run for a request.
 *
 * @param trail the last plan if the request continues that, and otherwise a new one
 * @param told the plan that the client is told of
 */
record Course(Request request, Trail trail, List<Trail.Leg> legs, Plan told, long lookupNanos) {
  /** The whole of a new plan, which was found for some objects. */
  static Course of(
      Request request,
      TaskPlanner task,
      Plan plan,
      List<@Nullable SnappedPose> objects,
      long lookupNanos) {
    if (!request.execute()) {
      return new Course(request, new Trail(task, plan, 0), List.of(), plan, lookupNanos);
    }
    Trail trail = new Trail(task, plan.provedAmong(objects), 0);
    return new Course(request, trail, trail.legs(), plan, lookupNanos);
  }

  /** The way along the last plan, for an arm at {@code q}. It may be slow. */
  static Course along(Request request, Trail trail, double[] q) throws RefusedException {
    boolean isForward = request.mode() == Request.Mode.RESUME;
    Plan whole = trail.plan();
    if (request.kind() == Request.Kind.PICK_PLACE) {
      String remedy = "guide the arm back, or clear the hand and start again";
      return new Course(request, trail, trail.legsFrom(q, isForward, remedy), whole, 0);
    }
    String goal = isForward ? whole.goal() : whole.start();
    if (!request.goals().isEmpty() && !request.goals().contains(goal)) {
      throw RefusedException.of(
          ResultCode.INVALID, "%s leads to '%s', not %s", request.mode(), goal, request.goals());
    }
    String remedy = "set scratch_timeout in a FORWARD or REVERSE request to plan from where it is";
    List<Trail.Leg> legs = trail.legsFrom(q, isForward, remedy);
    Move move = whole.firstMove();
    boolean isAtStart =
        trail.modelOf(move).isNear(q, (isForward ? move.state() : move.after()).joints(), 0);
    String start = !isAtStart ? "" : isForward ? whole.start() : whole.goal();
    Plan rest = new Plan(start, goal, whole.path(), List.of(legs.getFirst().segment()));
    return new Course(request, trail, legs, rest, 0);
  }

  List<Segment> segments() {
    return legs.stream().map(Trail.Leg::segment).toList();
  }

  Result result(ResultCode code, String message, boolean isHolding, Result.@Nullable Run run) {
    boolean isFixedTime = told.path() >= 0 && !request.continues();
    return new Result(code, message, told, isFixedTime, lookupNanos, isHolding, run);
  }
}
