package dev.cover.ros.execution;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Report;
import dev.cover.ros.planning.Course;
import dev.cover.ros.planning.PathGuard;
import dev.cover.ros.planning.Planner;
import dev.cover.ros.planning.ScratchSearch;
import dev.cover.ros.planning.TaskPlanner;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the course for one request, given the cell as it is at that moment. */
final class Finder {
  private static final double LONGEST_SCRATCH = 600;

  private final Request request;
  private final TaskPlanner task;
  private final List<Report> reports;
  private final double @Nullable [] q;

  /** The last motion, if that is what the request is about. */
  private final @Nullable Course retraced;

  private long lookupNanos;

  /**
   * Gathers the poses and joints.
   *
   * @param last the last FORWARD or REVERSE motion that was sent, if any
   */
  Finder(Request request, Planner planner, Senses senses, @Nullable Course last) throws Refusal {
    this.request = request;
    double timeout = request.scratchTimeout();
    if (Double.isNaN(timeout) || timeout < 0 || timeout > LONGEST_SCRATCH) {
      throw Refusal.of(
          Verdict.INVALID, "scratch_timeout is %s; give 0 to %.0f s", timeout, LONGEST_SCRATCH);
    }
    retraced =
        switch (request.mode()) {
          case FORWARD, REVERSE -> null;
          case RESUME -> requireMatchesRequest(last);
          case GO_BACK -> requireMatchesRequest(last == null ? null : last.reversed());
        };
    task = retraced == null ? planner.task(request.task()) : retraced.task();
    reports = senses.arrangement(task.lookup(), request.arrangement());
    q =
        request.execute() || retraced != null
            ? senses.joints(task).q()
            : senses.jointsIfKnown(task);
  }

  TaskPlanner task() {
    return task;
  }

  List<Report> reports() {
    return reports;
  }

  boolean isNewMotion() {
    return retraced == null;
  }

  long lookupNanos() {
    return lookupNanos;
  }

  /** The plan that needs no search; empty if there is none and the request allows a search. */
  Optional<Plan> find() throws Refusal {
    if (retraced != null) {
      Course rest = retraced.remainderFrom(Objects.requireNonNull(q));
      new PathGuard(rest).check(reports, rest.trajectory(), 0);
      return Optional.of(planOf(rest));
    }
    try {
      return Optional.of(planOf(lookUp(q)));
    } catch (Refusal refusal) {
      boolean isElsewhere = refusal.verdict() == Verdict.NOT_AT_START;
      if (request.scratchTimeout() > 0 && (isElsewhere || refusal.verdict() == Verdict.UNCOVERED)) {
        return Optional.empty();
      }
      if (isElsewhere && !request.execute()) {
        return Optional.of(planOf(lookUp(null)));
      }
      throw refusal;
    }
  }

  ScratchSearch search() throws Refusal {
    return task.offRoadmap(reports, q, request.goals(), request.mode() == Request.Mode.REVERSE);
  }

  Plan planOf(Course course) {
    return new Plan(request, reports, course, lookupNanos);
  }

  private Course lookUp(double @Nullable [] from) throws Refusal {
    long began = System.nanoTime();
    try {
      return request.mode() == Request.Mode.REVERSE
          ? task.reverse(reports, from, request.goals())
          : task.forward(reports, from, request.goals());
    } finally {
      lookupNanos = System.nanoTime() - began;
    }
  }

  private Course requireMatchesRequest(@Nullable Course course) throws Refusal {
    if (course == null) {
      throw Refusal.of(
          Verdict.INVALID, "%s needs an earlier motion on this roadmap", request.mode());
    }
    if (!request.task().isEmpty() && !request.task().equals(course.task().name())) {
      throw Refusal.of(
          Verdict.INVALID,
          "the last motion was of the task %s, not %s",
          course.task().name(),
          request.task());
    }
    if (!request.goals().isEmpty() && !request.goals().contains(course.goal())) {
      throw Refusal.of(
          Verdict.INVALID,
          "%s leads to '%s', not %s",
          request.mode(),
          course.goal(),
          request.goals());
    }
    return course;
  }
}
