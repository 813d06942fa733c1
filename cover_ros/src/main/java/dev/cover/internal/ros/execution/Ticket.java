package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.FallbackPlanner;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.memory.Refusal;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One request on its way to its answer. That may take several courses, if one is a prelude or is
 * blocked, or if it is for a job. One thread has it at a time.
 */
final class Ticket implements RequestCallback, Recovery.Starter {
  private static final Logger LOG = LogManager.getLogger();
  private static final double LONGEST_SCRATCH = 600;

  /** Tuning: the least seconds that a plain motion's detour may search. */
  private static final double DETOUR_SEARCH = 1;

  /** Tuning: the most real seconds for which a job waits for a new look at its objects. */
  private static final double LOOK_TIME = 1;

  private final JobRun job = new JobRun();
  private final Dispatcher dispatcher;
  private final ArmOwner arm;
  private final WorldStateMonitor world;
  private final RequestCallback client;

  /** What is wanted now. A detour changes it. */
  private Request request;

  private @Nullable TaskPlanner task;
  private @Nullable Arrangement reports;
  private @Nullable Course running;
  private @Nullable Recovery recovery;

  /** The end of the last course, if the request goes on after that. */
  private @Nullable Result soFar;

  private long lookupNanos;
  private int detours;

  /** A part of the work on a request. It gives the answer, unless that is to come later. */
  private interface Work {
    Optional<Result> run() throws RefusedException;
  }

  Ticket(Dispatcher dispatcher, Request request, RequestCallback client) {
    this.dispatcher = dispatcher;
    this.request = request;
    this.client = client;
    arm = dispatcher.arm;
    world = arm.world();
  }

  Optional<Result> submit() {
    return request.execute() && arm.awaitArrival(this, () -> later(this::serve))
        ? Optional.empty()
        : attempt(this::serve);
  }

  @Override
  public void sent(Result result) {
    client.sent(result.after(soFar, lookupNanos));
  }

  @Override
  public void progress(Result result, Progress progress) {
    dispatcher.statistics().observeDeviation(result);
    client.progress(job.tally(result), progress);
  }

  /** A course has ended. */
  @Override
  public void finished(Result result) {
    Course ended = Objects.requireNonNull(running);
    Result end = result.after(soFar, lookupNanos);
    if (end.code() != ResultCode.SOLVED) {
      record(end, arm.lastBelieved());
    }
    boolean isDetour =
        end.code() == ResultCode.PATH_BLOCKED && detours < world.settings().detours();
    JobRun.Next next = doesJob() ? job.after(ended, end.code()) : JobRun.Next.END;
    if (isDetour
        || next != JobRun.Next.END
        || (end.code() == ResultCode.SOLVED && ended.isPrelude())) {
      soFar = end;
      detours += isDetour ? 1 : 0;
      request = request.kind().picks() ? resumed() : isDetour ? detour(ended) : request;
      goOn(next == JobRun.Next.LOOK_AGAIN);
    } else {
      Result whole = job.isAtGoal() ? job.finish(end) : job.tally(end);
      dispatcher.count(whole);
      client.finished(whole);
    }
  }

  @Override
  public void conclude(Answer verdict) {
    job.conclude(verdict);
  }

  private boolean doesJob() {
    return request.kind() == Request.Kind.JOB
        && (request.mode() == Request.Mode.FORWARD || request.mode() == Request.Mode.RESUME);
  }

  private void goOn(boolean looksAgain) {
    if (request.kind() != Request.Kind.JOB) {
      later(this::serve);
      return;
    }
    long began = world.clocks().steadyNow();
    long restingSince = world.now();
    arm.keepFor(
        this,
        () ->
            !looksAgain
                || isCanceled()
                || world.clocks().since(began) > LOOK_TIME
                || isAllSeenAfter(restingSince),
        () -> later(this::serve));
  }

  private boolean isAllSeenAfter(long time) {
    Arrangement source = Objects.requireNonNull(reports);
    return Objects.requireNonNull(task).task().moves().stream()
        .map(move -> source.lastKnown(move.object()))
        .allMatch(report -> report != null && report.stamp().measured() > time);
  }

  /** A cycle or a job goes on as it would at a client's word. */
  private Request resumed() {
    return request.mode() == Request.Mode.FORWARD
        ? request.as(Request.Mode.RESUME, request.goals(), 0)
        : request;
  }

  @Override
  public boolean isCanceled() {
    return client.isCanceled();
  }

  /** A plain motion is planned from scratch. */
  private Request detour(Course blocked) {
    boolean isReverse =
        (blocked.trail().mode() == Request.Mode.REVERSE)
            != (request.mode() == Request.Mode.GO_BACK);
    return request.as(
        isReverse ? Request.Mode.REVERSE : Request.Mode.FORWARD,
        request.continues() && !blocked.told().goal().isEmpty()
            ? List.of(blocked.told().goal())
            : request.goals(),
        Math.max(request.scratchTimeout(), DETOUR_SEARCH));
  }

  private void later(Work work) {
    dispatcher.background.execute(() -> attempt(work).ifPresent(client::finished));
  }

  private Optional<Result> attempt(Work work) {
    Optional<Result> answer;
    try {
      answer = work.run();
    } catch (RefusedException refusal) {
      if (doesJob() && soFar != null && job.triesAgainAfter(refusal.code())) {
        goOn(/* looksAgain= */ true);
        return Optional.empty();
      }
      answer =
          Optional.of(
              job.isAtGoal() && soFar != null ? job.finish(soFar) : job.tally(refuse(refusal)));
    } catch (RuntimeException fault) {
      // Even a fault of ours must end in an answer, or the client would wait for ever.
      LOG.error("a request failed", fault);
      String reason = "internal fault: " + fault + "; please report it";
      answer = Optional.of(refuse(new RefusedException(ResultCode.INVALID, reason)));
    }
    if (answer.isPresent()) {
      arm.release(this);
      dispatcher.count(answer.get());
    }
    return answer;
  }

  private Optional<Result> serve() throws RefusedException {
    arm.admit(request, this);
    double timeout = request.scratchTimeout();
    if (Double.isNaN(timeout) || timeout < 0 || timeout > LONGEST_SCRATCH) {
      throw RefusedException.of(
          ResultCode.INVALID, "scratch_timeout is %s; give 0 to %.0f s", timeout, LONGEST_SCRATCH);
    }
    if (request.continues() && request.kind() == Request.Kind.MOTION) {
      return retrace();
    }
    TaskPlanner asked =
        task != null
            ? task
            : request.continues()
                ? Recovery.taskOf(request, arm)
                : arm.roadmap().task(request.kind(), request.task());
    if (!request.continues() && !(request.execute() && asked.task().choosesObjects())) {
      return lookUp(asked);
    }
    recovery = new Recovery(arm, request, asked, reportsFor(asked));
    if (request.areSpotsEmptied() && soFar == null) {
      arm.emptySpots();
    }
    if (recovery.begin(this)) {
      return Optional.empty();
    }
    noteLookup();
    Result last =
        soFar != null ? soFar : new Result(ResultCode.SOLVED, "", null, false, 0, false, null);
    return Optional.of(recorded(job.finish(last.after(null, lookupNanos)), arm.lastBelieved()));
  }

  private void noteLookup() {
    lookupNanos =
        recovery != null && request.kind() == Request.Kind.JOB
            ? Math.max(lookupNanos, recovery.lookupNanos())
            : lookupNanos;
  }

  private Result recorded(Result result, @Nullable WorkcellState believed) {
    if (result.code() != ResultCode.SOLVED) {
      record(result, believed);
    }
    return result;
  }

  private Optional<Result> lookUp(TaskPlanner asked) throws RefusedException {
    Arrangement arrangement = reportsFor(asked);
    boolean remembers =
        asked.task().choosesObjects() && !arrangement.isGiven() && !request.areSpotsEmptied();
    List<ObstacleObservation> observations =
        remembers
            ? arrangement.currentWith(arm.outOfView())
            : soFar == null ? arrangement.asked() : arrangement.current();
    double[] q = request.execute() ? world.joints(asked.jointNames()).q() : world.jointsIfKnown();
    showAtRest(asked, arrangement, null);
    TaskPlanner.Found found = asked.lookUp(request, observations, q);
    lookupNanos = found.lookupNanos();
    FallbackPlanner fallback = found.fallback();
    if (fallback == null) {
      return deliver(asked, found, found.answer());
    }
    if (!dispatcher.searches.tryAcquire()) {
      throw new RefusedException(
          ResultCode.BUSY, Dispatcher.MAX_SEARCHES + " plans from scratch are under way");
    }
    long deadline = System.nanoTime() + Trajectories.nanos(request.scratchTimeout());
    later(() -> deliver(asked, found, search(fallback, deadline)));
    return Optional.empty();
  }

  private Answer search(FallbackPlanner planner, long deadline) throws RefusedException {
    try {
      Answer answer =
          planner.plan(() -> arm.isClosing() || isCanceled() || System.nanoTime() - deadline > 0);
      arm.admit(request, this);
      return answer;
    } finally {
      dispatcher.searches.release();
    }
  }

  private Optional<Result> deliver(TaskPlanner asked, TaskPlanner.Found found, Answer answer)
      throws RefusedException {
    if (request.kind() == Request.Kind.JOB) {
      showAtRest(asked, reportsFor(asked), answer.plan());
      return Optional.of(recorded(Result.ofJob(answer, lookupNanos, arm.isHolding()), null));
    }
    Plan plan = TaskPlanner.planOf(answer);
    if (request.execute()) {
      Plan proved = plan.provedAmong(found.objects());
      if (plan.lacksMargin() && world.settings().detours() == 0) {
        Jitter.requireRoom(proved, asked.task().moves().getFirst().object(), arm.jitter(asked));
      }
      begin(Course.of(request, reportsFor(asked), asked, proved, null));
      return Optional.empty();
    }
    showAtRest(asked, reportsFor(asked), plan);
    return Optional.of(
        new Result(
            ResultCode.SOLVED,
            Result.noteOn(plan),
            plan,
            plan.path() >= 0,
            lookupNanos,
            arm.isHolding(),
            null));
  }

  private Optional<Result> retrace() throws RefusedException {
    Trail trail = arm.trail(Request.Kind.MOTION);
    if (trail == null) {
      throw RefusedException.of(
          ResultCode.INVALID, "%s needs an earlier motion on this roadmap", request.mode());
    }
    TaskPlanner last = trail.task();
    if (!request.task().isEmpty() && !request.task().equals(last.name())) {
      throw RefusedException.of(
          ResultCode.INVALID,
          "the last motion was of the task %s, not %s",
          last.name(),
          request.task());
    }
    Course course =
        Course.along(request, reportsFor(last), trail, world.joints(last.jointNames()).q());
    // A newer report may overrule the request's own poses, but only once they have let it begin.
    if (!request.execute() || course.reports().isGiven()) {
      PlanWatch.requireFreeOfReports(course);
    }
    if (request.execute()) {
      begin(course);
      return Optional.empty();
    }
    showAtRest(last, course.reports(), course.told());
    return Optional.of(course.result(ResultCode.SOLVED, "", arm.isHolding(), null));
  }

  @Override
  public void begin(Course course) throws RefusedException {
    running = course;
    noteLookup();
    arm.begin(course, this);
    dispatcher.show(
        new Dispatcher.Focus(course.trail().task(), course.reports().given(), course.told()));
  }

  /** They are made once, so that the request's own poses hold through every course. */
  private Arrangement reportsFor(TaskPlanner asked) throws RefusedException {
    task = asked;
    if (reports == null) {
      reports = world.follow(asked.lookup(), request.arrangement(), request.received());
    }
    return reports;
  }

  private void showAtRest(TaskPlanner asked, Arrangement arrangement, @Nullable Plan plan) {
    if (!arm.isBusy()) {
      dispatcher.show(new Dispatcher.Focus(asked, arrangement.given(), plan));
    }
  }

  private Result refuse(RefusedException refusal) {
    if (request.execute()) {
      LOG.warn("not moving ({}): {}", refusal.code().label(), refusal.reason());
    }
    Result result = Result.of(refusal, arm.isHolding()).after(null, lookupNanos);
    boolean isRecovery = request.kind().picks() && request.continues();
    record(result, isRecovery && task != null ? arm.lastBelieved() : null);
    if (soFar != null
        && soFar.code() != ResultCode.SOLVED
        && refusal.code() != ResultCode.CANCELED) {
      return soFar.saying(
          soFar.code(), soFar.message() + "; no detour: " + refusal.reason(), result.isHolding());
    }
    // A cycle that cannot go on still says where it stands.
    Trail trail = isRecovery ? arm.trail(request.kind()) : null;
    Result standing = soFar != null || trail == null ? soFar : trail.result();
    return standing == null
        ? result
        : standing.saying(result.code(), result.message(), result.isHolding());
  }

  /** The question is what was believed, if that is given, and otherwise what was reported. */
  private void record(Result result, @Nullable WorkcellState believed) {
    Map<String, double @Nullable []> obstacles = new LinkedHashMap<>();
    List<Movable> kinds = task == null ? List.of() : task.scene().movable();
    for (int i = 0; i < kinds.size(); i++) {
      ObstacleObservation report = reports == null ? null : reports.lastAsked(i);
      SnappedPose pose = believed == null ? null : believed.object(i);
      if (believed == null && report != null && report.error().isEmpty()) {
        pose = report.X_FS() == null ? null : PoseSlots.anywhere(kinds.get(i), report.X_FS());
      } else if (pose == null && report == null) {
        continue;
      }
      obstacles.put(kinds.get(i).name(), pose == null ? null : pose.xyzYaw());
    }
    Held held = believed == null ? null : believed.held();
    Optional.ofNullable(held).ifPresent(load -> obstacles.remove(load.kind().name()));
    Result.Run run = result.run();
    dispatcher.refusals.accept(
        new Refusal(
            Instant.now(),
            task == null ? request.task() : task.name(),
            request,
            request.mode() == Request.Mode.REVERSE,
            result.code(),
            run == null ? "" : run.stage(),
            result.message(),
            obstacles,
            request.execute() ? world.jointsIfKnown() : null,
            held));
  }
}
