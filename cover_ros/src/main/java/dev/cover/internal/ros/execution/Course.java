package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is to be run for a request.
 *
 * @param reports of the obstacles, among them the request's own
 * @param trail the last plan if the course lies on that, and otherwise a new one
 * @param told the plan that the client is told of
 * @param isNew whether it is all of a new plan, and not a part of the last one
 * @param isPrelude whether it only brings the cell to where the request, or the rest of its job,
 *     can be planned
 */
record Course(
    Request request,
    Arrangement reports,
    Trail trail,
    List<Trail.Leg> legs,
    Plan told,
    boolean isNew,
    boolean isPrelude) {

  /**
   * The whole of a new plan.
   *
   * @param opening a grip that must come before it, if any
   */
  static Course of(
      Request request, Arrangement reports, TaskPlanner task, Plan plan, @Nullable Grip opening) {
    // A plan among several objects begins wherever the arm is, so it is no way back to a start.
    boolean isOnward = task.task().choosesObjects() && request.mode() == Request.Mode.FORWARD;
    Trail trail = new Trail(task, isOnward ? Request.Mode.RESUME : request.mode(), plan, 0);
    List<Trail.Leg> legs = new ArrayList<>(trail.legs());
    if (opening != null) {
      legs.addFirst(new Trail.Leg(opening, 0));
    }
    return new Course(request, reports, trail, legs, plan, true, false).upToFirstSpot();
  }

  /** A new plan that only leads to a start. */
  static Course byWayOfHome(Request request, Arrangement reports, TaskPlanner task, Plan plan) {
    Trail trail = new Trail(task, Request.Mode.GO_HOME, plan, 0);
    return new Course(request, reports, trail, trail.legs(), plan, true, true);
  }

  /** The way along the last plan, for an arm at {@code q}. It may be slow. */
  static Course along(Request request, Arrangement reports, Trail trail, double[] q)
      throws RefusedException {
    boolean isForward = trail.leadsOn(request.mode());
    List<Trail.Leg> legs = trail.legsFrom(q, isForward);
    Plan whole = trail.plan();
    if (request.kind().picks()) {
      return new Course(request, reports, trail, legs, whole, false, false).upToFirstSpot();
    }
    String goal = isForward ? whole.goal() : whole.start();
    if (!request.goals().isEmpty() && !request.goals().contains(goal)) {
      throw RefusedException.of(
          ResultCode.INVALID, "%s leads to '%s', not %s", request.mode(), goal, request.goals());
    }
    Move move = whole.firstMove();
    boolean isAtStart =
        trail.modelOf(move).isAt(q, (isForward ? move.state() : move.after()).joints());
    String start = !isAtStart ? "" : isForward ? whole.start() : whole.goal();
    Plan rest = new Plan(start, goal, whole.path(), List.of(legs.getFirst().segment()));
    return new Course(request, reports, trail, legs, rest, false, false);
  }

  /** A job is run one object at a time, and planned again after each. */
  private Course upToFirstSpot() {
    for (int i = 0; request.kind() == Request.Kind.JOB && i < legs.size(); i++) {
      if (legs.get(i).segment() instanceof Grip grip && grip.isAtSpot()) {
        return new Course(request, reports, trail, legs.subList(0, i + 1), told, isNew, true);
      }
    }
    return this;
  }

  List<Segment> segments() {
    return legs.stream().map(Trail.Leg::segment).toList();
  }

  Result result(ResultCode code, String message, boolean isHolding, Result.@Nullable Run run) {
    return new Result(code, message, told, told.path() >= 0 && isNew, 0, isHolding, run);
  }
}
