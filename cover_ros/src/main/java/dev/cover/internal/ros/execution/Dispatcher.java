package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.FallbackPlanner;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Takes every request, finds its course, and hands that to the {@link ArmOwner}. It plans on the
 * caller's thread and searches in the background, never under the owner's lock. Thread-safe.
 */
public final class Dispatcher {
  private static final Logger LOG = LogManager.getLogger();
  private static final int MAX_SEARCHES = 4;
  private static final double LONGEST_SCRATCH = 600;

  private final ArmOwner arm;
  private final WorldStateMonitor world;
  private final Executor background;
  private final Statistics statistics = new Statistics();
  private final Semaphore searches = new Semaphore(MAX_SEARCHES);
  private final AtomicInteger unanswered = new AtomicInteger();
  private volatile @Nullable Focus focus;

  /**
   * What the last request was about, for the markers.
   *
   * @param given its own arrangement in the base frame, or empty
   */
  public record Focus(TaskPlanner task, List<ObstacleObservation> given, @Nullable Plan plan) {}

  /** The executor takes searches and requests that had to wait. It must not run them at once. */
  public Dispatcher(ArmOwner arm, Executor background) {
    this.arm = arm;
    this.background = background;
    world = arm.world();
  }

  /** The answer, if it is known at once. If not, the client hears of it later. */
  public Optional<Result> submit(Request request, RequestCallback client) {
    unanswered.incrementAndGet();
    Ticket ticket = new Ticket(request, client);
    if (request.execute() && arm.awaitArrival(ticket, () -> ticket.later(ticket::serve))) {
      return Optional.empty();
    }
    Optional<Result> result = ticket.attempt(ticket::serve);
    result.ifPresent(this::count);
    return result;
  }

  /** Whether every request has been answered. */
  public boolean isIdle() {
    return unanswered.get() == 0;
  }

  public Focus focus() {
    Focus last = focus;
    List<TaskPlanner> tasks = arm.roadmap().tasks();
    return last != null && tasks.contains(last.task())
        ? last
        : new Focus(tasks.getFirst(), List.of(), null);
  }

  public Statistics statistics() {
    return statistics;
  }

  /** Forgets the requests so far, which were only for practice. */
  public void reset() {
    statistics.reset();
    focus = null;
  }

  private void count(Result result) {
    statistics.count(result);
    unanswered.decrementAndGet();
  }

  /** A part of the work on a request. It gives the answer, unless that is to come later. */
  private interface Work {
    Optional<Result> run() throws RefusedException;
  }

  /** One request on its way. One thread has it at a time. */
  private final class Ticket implements RequestCallback {
    private final Request request;
    private final RequestCallback client;
    private List<ObstacleObservation> given = List.of();
    private long lookupNanos;

    Ticket(Request request, RequestCallback client) {
      this.request = request;
      this.client = client;
    }

    @Override
    public void sent(Result result) {
      client.sent(result);
    }

    @Override
    public void progress(Result soFar, Progress progress) {
      statistics.observeDeviation(soFar);
      client.progress(soFar, progress);
    }

    @Override
    public void finished(Result result) {
      count(result);
      client.finished(result);
    }

    @Override
    public boolean isCanceled() {
      return client.isCanceled();
    }

    void later(Work work) {
      background.execute(() -> attempt(work).ifPresent(this::finished));
    }

    Optional<Result> attempt(Work work) {
      try {
        return work.run();
      } catch (RefusedException refusal) {
        return Optional.of(refuse(refusal));
      } catch (RuntimeException fault) {
        // Even a fault of ours must end in an answer, or the client would wait for ever.
        LOG.error("a request failed", fault);
        String reason = "internal fault: " + fault + "; please report it";
        return Optional.of(refuse(new RefusedException(ResultCode.INVALID, reason)));
      }
    }

    Optional<Result> serve() throws RefusedException {
      arm.admit(request, client);
      double timeout = request.scratchTimeout();
      if (Double.isNaN(timeout) || timeout < 0 || timeout > LONGEST_SCRATCH) {
        throw RefusedException.of(
            ResultCode.INVALID,
            "scratch_timeout is %s; give 0 to %.0f s",
            timeout,
            LONGEST_SCRATCH);
      }
      return request.continues() ? retrace() : lookUp();
    }

    private Optional<Result> lookUp() throws RefusedException {
      TaskPlanner task = arm.roadmap().task(request.kind(), request.task());
      List<ObstacleObservation> observations =
          world.arrangement(task.lookup(), request.arrangement());
      double[] q = request.execute() ? world.joints(task.jointNames()).q() : world.jointsIfKnown();
      given = request.arrangement().isEmpty() ? List.of() : observations;
      showAtRest(task, null);
      TaskPlanner.Found found = task.lookUp(request, observations, q);
      lookupNanos = found.lookupNanos();
      FallbackPlanner fallback = found.fallback();
      if (fallback == null) {
        return deliver(task, found, found.answer());
      }
      if (!searches.tryAcquire()) {
        throw new RefusedException(
            ResultCode.BUSY, MAX_SEARCHES + " plans from scratch are under way");
      }
      long deadline = System.nanoTime() + Trajectories.nanos(request.scratchTimeout());
      later(() -> deliver(task, found, search(fallback, deadline)));
      return Optional.empty();
    }

    private Answer search(FallbackPlanner planner, long deadline) throws RefusedException {
      try {
        Answer answer =
            planner.plan(() -> arm.isClosing() || isCanceled() || System.nanoTime() - deadline > 0);
        arm.admit(request, client);
        return answer;
      } finally {
        searches.release();
      }
    }

    private Optional<Result> retrace() throws RefusedException {
      Trail trail = arm.trail(request.kind());
      String what = request.kind() == Request.Kind.MOTION ? "motion" : "cycle";
      if (trail == null) {
        throw RefusedException.of(
            ResultCode.INVALID,
            "%s needs an earlier %s on this roadmap",
            request.kind().nameOf(request.mode()),
            what);
      }
      TaskPlanner task = trail.task();
      if (!request.task().isEmpty() && !request.task().equals(task.name())) {
        throw RefusedException.of(
            ResultCode.INVALID,
            "the last %s was of the task %s, not %s",
            what,
            task.name(),
            request.task());
      }
      if (!request.arrangement().isEmpty()) {
        given = world.arrangement(task.lookup(), request.arrangement());
      }
      Course course = Course.along(request, trail, world.joints(task.jointNames()).q());
      if (!request.execute()) {
        requireFree(course, world.arrangement(task.lookup(), request.arrangement()));
      }
      return deliver(course);
    }

    /** A course that is only asked for is proved for the reports, and leaves the belief alone. */
    private static void requireFree(Course course, List<ObstacleObservation> observations)
        throws RefusedException {
      List<Movable> obstacles = course.trail().task().scene().movable();
      WorkcellState state = course.segments().getFirst().state();
      for (int i = 0; i < obstacles.size(); i++) {
        state = state.with(i, PoseSlots.snap(obstacles.get(i), observations.get(i)));
      }
      Guard.Hazard hazard = new Guard(course.segments()).check(state, 0, 0).orElse(null);
      if (hazard != null) {
        throw PlanWatch.refusal(hazard);
      }
    }

    private Optional<Result> deliver(TaskPlanner task, TaskPlanner.Found found, Answer answer)
        throws RefusedException {
      Plan plan = answer.plan();
      if (plan == null) {
        throw new RefusedException(ResultCode.of(answer.status()), answer.message());
      }
      return deliver(Course.of(request, task, plan, found.objects(), lookupNanos));
    }

    private Optional<Result> deliver(Course course) throws RefusedException {
      if (!request.execute()) {
        showAtRest(course.trail().task(), course.told());
        return Optional.of(course.result(ResultCode.SOLVED, "", arm.isHolding(), null));
      }
      arm.begin(course, this);
      focus = new Focus(course.trail().task(), given, course.told());
      return Optional.empty();
    }

    private void showAtRest(TaskPlanner task, @Nullable Plan plan) {
      if (!arm.isBusy()) {
        focus = new Focus(task, given, plan);
      }
    }

    private Result refuse(RefusedException refusal) {
      if (request.execute()) {
        LOG.warn("not moving ({}): {}", refusal.code().label(), refusal.reason());
      }
      // A cycle that cannot go on still says where it stands.
      Trail trail =
          request.kind() == Request.Kind.PICK_PLACE && request.continues()
              ? arm.trail(request.kind())
              : null;
      return new Result(
          refusal.code(),
          refusal.reason(),
          trail == null ? null : trail.plan(),
          false,
          lookupNanos,
          arm.isHolding(),
          trail == null
              ? null
              : new Result.Run(trail.plan().segments().get(trail.place()).name(), null, 0, 0));
    }
  }
}
