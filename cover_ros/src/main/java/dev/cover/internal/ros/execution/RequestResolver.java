package dev.cover.internal.ros.execution;

import dev.cover.Status;
import dev.cover.internal.query.Query;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.FallbackSearch;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.PathGuard;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the course for one request, given the cell as it is at that moment. */
final class RequestResolver {
  private static final double LONGEST_SCRATCH = 600;

  private final MotionRequest request;
  private final TaskPlanner task;
  private final List<ObstacleObservation> observations;
  private final double @Nullable [] q;

  /** The last motion, if that is what the request is about. */
  private final @Nullable PlannedTrajectory retraced;

  private long lookupNanos;

  /**
   * Gathers the poses and joints.
   *
   * @param last the last FORWARD or REVERSE motion that was sent, if any
   */
  RequestResolver(
      MotionRequest request,
      LoadedRoadmap roadmap,
      WorldStateMonitor world,
      @Nullable PlannedTrajectory last)
      throws RefusedException {
    this.request = request;
    double timeout = request.scratchTimeout();
    if (Double.isNaN(timeout) || timeout < 0 || timeout > LONGEST_SCRATCH) {
      throw RefusedException.of(
          ResultCode.INVALID, "scratch_timeout is %s; give 0 to %.0f s", timeout, LONGEST_SCRATCH);
    }
    retraced =
        switch (request.mode()) {
          case FORWARD, REVERSE -> null;
          case RESUME -> requireMatchesRequest(last);
          case GO_BACK -> requireMatchesRequest(last == null ? null : last.reversed());
        };
    task = retraced == null ? roadmap.task(request.task()) : retraced.task();
    observations = world.arrangement(task.lookup(), request.arrangement());
    q =
        request.execute() || retraced != null
            ? world.joints(task.model()).q()
            : world.jointsIfKnown(task);
  }

  TaskPlanner task() {
    return task;
  }

  List<ObstacleObservation> observations() {
    return observations;
  }

  boolean isNewMotion() {
    return retraced == null;
  }

  long lookupNanos() {
    return lookupNanos;
  }

  /** The plan that needs no search; empty if there is none and the request allows a search. */
  Optional<Plan> find() throws RefusedException {
    if (retraced != null) {
      PlannedTrajectory rest = retraced.remainderFrom(Objects.requireNonNull(q));
      new PathGuard(rest).check(observations, rest.trajectory(), 0);
      return Optional.of(planOf(rest));
    }
    Query query = lookUp(q);
    if (request.scratchTimeout() > 0 && query.fallback() != null) {
      return Optional.empty();
    }
    if (query.answer().status() == Status.NOT_AT_START && !request.execute()) {
      query = lookUp(null);
    }
    return Optional.of(planOf(task.found(query)));
  }

  FallbackSearch search() throws RefusedException {
    return task.fallback(task.lookUp(observations, q, request.goals(), isReverse()));
  }

  private boolean isReverse() {
    return request.mode() == MotionRequest.Mode.REVERSE;
  }

  Plan planOf(PlannedTrajectory plannedTrajectory) {
    return new Plan(request, observations, plannedTrajectory, lookupNanos);
  }

  private Query lookUp(double @Nullable [] from) throws RefusedException {
    long began = System.nanoTime();
    try {
      return task.lookUp(observations, from, request.goals(), isReverse());
    } finally {
      lookupNanos = System.nanoTime() - began;
    }
  }

  private PlannedTrajectory requireMatchesRequest(@Nullable PlannedTrajectory plannedTrajectory)
      throws RefusedException {
    if (plannedTrajectory == null) {
      throw RefusedException.of(
          ResultCode.INVALID, "%s needs an earlier motion on this roadmap", request.mode());
    }
    if (!request.task().isEmpty() && !request.task().equals(plannedTrajectory.task().name())) {
      throw RefusedException.of(
          ResultCode.INVALID,
          "the last motion was of the task %s, not %s",
          plannedTrajectory.task().name(),
          request.task());
    }
    if (!request.goals().isEmpty() && !request.goals().contains(plannedTrajectory.goal())) {
      throw RefusedException.of(
          ResultCode.INVALID,
          "%s leads to '%s', not %s",
          request.mode(),
          plannedTrajectory.goal(),
          request.goals());
    }
    return plannedTrajectory;
  }
}
