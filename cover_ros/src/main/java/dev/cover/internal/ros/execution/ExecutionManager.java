package dev.cover.internal.ros.execution;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.FallbackSearch;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Takes every request, and owns the roadmap and the one motion. Thread-safe. Searches and files are
 * handled outside its lock, so the most that a lookup waits for is one step of the watch.
 */
public final class ExecutionManager {
  private static final Logger LOG = LogManager.getLogger();
  private static final int MAX_SEARCHES = 4;

  /** A client may see the arm arrive before the node does. It is not told BUSY for that. */
  private static final double NEARLY_OVER = 0.3;

  private final WorldStateMonitor world;
  private final Controller controller;
  private final Executor background;
  private final Statistics statistics = new Statistics();

  /** Searches that have ended, which wait for the next step. */
  private final Queue<Runnable> searched = new ConcurrentLinkedQueue<>();

  private @Nullable Waiting held;
  private LoadedRoadmap roadmap;
  private Focus focus;
  private @Nullable Execution motion;

  /**
   * The freeze of a motion that is over, while its controller has yet to confirm it. It waits while
   * another motion runs.
   */
  private @Nullable Freeze freeze;

  private @Nullable PlannedTrajectory last;
  private int searches;
  private volatile boolean closing;

  /**
   * What the last request was about, for the markers.
   *
   * @param given its own arrangement in the base frame, or empty
   * @param path the stored path that it got, or -1
   * @param cycle the pick and place that it got, if any
   */
  public record Focus(
      TaskPlanner task, List<ObstacleObservation> given, int path, @Nullable Cycle cycle) {
    Focus(TaskPlanner task, List<ObstacleObservation> given, int path) {
      this(task, given, path, null);
    }
  }

  /** A request that waits for the motion to end. */
  private record Waiting(MotionRequest request, RequestCallback callback) {}

  /** Searches off the roadmap run on the executor. Call {@link #configure} before anything else. */
  public ExecutionManager(
      LoadedRoadmap roadmap, WorldStateMonitor world, Controller controller, Executor background) {
    this.roadmap = roadmap;
    this.world = world;
    this.controller = controller;
    this.background = background;
    focus = new Focus(roadmap.tasks().getFirst(), List.of(), -1);
  }

  /** Changes the roadmap and the settings together. A moving arm refuses a new roadmap. */
  public synchronized void configure(
      LoadedRoadmap next, Settings settings, Map<String, String> obstacleFrames)
      throws RefusedException {
    if (!next.equals(roadmap)) {
      requireRest();
      roadmap = next;
      last = null;
      world.assumeFingers(Map.of());
      clearFocus();
    }
    world.configure(next.scene(), settings, obstacleFrames);
    if (motion != null && !settings.allowExecution()) {
      stopMotion(motion, disabled());
    }
  }

  /** Refuses while a motion is under way. */
  public synchronized void requireRest() throws RefusedException {
    if (motion != null) {
      throw new RefusedException(
          ResultCode.BUSY, "the arm is moving; wait for it, or cancel its goal");
    }
  }

  /** Refuses unless the arm may be moved now. */
  public synchronized void requireReady() throws RefusedException {
    if (closing) {
      throw shuttingDown();
    }
    if (!world.settings().allowExecution()) {
      throw disabled();
    }
    requireRest();
  }

  /** Makes an execution, under the manager's lock. */
  public interface ExecutionFactory {
    Execution create() throws RefusedException;
  }

  /** Gives the arm to an execution that was planned outside the lock, for a task. */
  public synchronized void begin(TaskPlanner task, ExecutionFactory factory)
      throws RefusedException {
    requireReady();
    requireCurrent(task);
    motion = factory.create();
    last = null;
    focus = new Focus(task, List.of(), -1);
  }

  /** The answer, if it is known at once. If not, the caller hears of it later. */
  public synchronized Optional<MotionResult> submit(
      MotionRequest request, RequestCallback callback) {
    if (request.execute() && held == null && progress().filter(this::isNearlyOver).isPresent()) {
      held = new Waiting(request, callback);
      return Optional.empty();
    }
    return serve(request, callback);
  }

  private Optional<MotionResult> serve(MotionRequest request, RequestCallback callback) {
    RequestResolver resolver = null;
    try {
      admit(request, callback);
      resolver = new RequestResolver(request, roadmap, world, last);
      List<ObstacleObservation> given =
          request.arrangement().isEmpty() ? List.of() : resolver.observations();
      if (motion == null) {
        focus = new Focus(resolver.task(), given, -1);
      }
      Optional<Plan> plan = resolver.find();
      if (plan.isEmpty()) {
        search(resolver, request, callback);
        return Optional.empty();
      }
      return deliver(plan.get(), resolver.isNewMotion(), callback);
    } catch (RefusedException refusal) {
      return refuse(request, refusal, resolver == null ? 0 : resolver.lookupNanos());
    } catch (RuntimeException fault) {
      return refuse(request, internal(fault), 0);
    }
  }

  /** Watches the motion, and takes up what was waiting. To be called every few milliseconds. */
  public synchronized void step() {
    if (motion != null) {
      Execution running = motion;
      Optional<MotionResult> end = stepOrAbandon(running);
      statistics.observeDeviation(running.maxDeviation());
      end.ifPresent(motionResult -> finish(running, motionResult));
    }
    if (freeze != null && motion == null) {
      freeze.step();
      freeze = freeze.isOver() ? null : freeze;
    }
    if (held != null && (motion == null || held.callback().isCanceled())) {
      Waiting waiting = held;
      held = null;
      serve(waiting.request(), waiting.callback()).ifPresent(waiting.callback()::finished);
    }
    for (Runnable result = searched.poll(); result != null; result = searched.poll()) {
      searches--;
      result.run();
    }
  }

  /** Freezes the arm and ends its motion at once, for when no more steps will come. */
  public synchronized void abandon() {
    if (motion != null) {
      finish(motion, motion.abandon(shuttingDown().reason()));
      step();
    }
  }

  /** Stops any motion, ends any search, and refuses all that comes later. */
  public synchronized void beginShutdown() {
    closing = true;
    if (motion != null) {
      stopMotion(motion, shuttingDown());
    }
  }

  /** Whether every request has been answered. */
  public synchronized boolean isIdle() {
    return motion == null && held == null && searches == 0;
  }

  public synchronized Optional<Progress> progress() {
    return Optional.ofNullable(motion).map(Execution::progress);
  }

  public synchronized LoadedRoadmap roadmap() {
    return roadmap;
  }

  public synchronized Focus focus() {
    return focus;
  }

  /** Turns to a cycle, unless the arm is busy with another motion or the roadmap has changed. */
  public synchronized void focusOn(Focus planned, boolean isRunning) {
    if ((isRunning || motion == null) && roadmap.tasks().contains(planned.task())) {
      focus = planned;
    }
  }

  public synchronized void clearFocus() {
    focus = new Focus(roadmap.tasks().getFirst(), List.of(), -1);
  }

  public Statistics statistics() {
    return statistics;
  }

  private void requireCurrent(TaskPlanner task) throws RefusedException {
    if (!roadmap.tasks().contains(task)) {
      throw new RefusedException(
          ResultCode.BUSY, "the roadmap was changed during the search; ask again");
    }
  }

  private boolean isNearlyOver(Progress progress) {
    return progress.remaining() < NEARLY_OVER;
  }

  private void admit(MotionRequest request, RequestCallback callback) throws RefusedException {
    if (closing) {
      throw shuttingDown();
    }
    if (callback.isCanceled()) {
      throw new RefusedException(ResultCode.CANCELED, "the goal was canceled");
    }
    if (request.execute()) {
      requireReady();
    }
  }

  private Optional<MotionResult> deliver(Plan plan, boolean isNewMotion, RequestCallback callback)
      throws RefusedException {
    PlannedTrajectory plannedTrajectory = plan.plannedTrajectory();
    if (motion == null) {
      focus = new Focus(plannedTrajectory.task(), focus.given(), plannedTrajectory.path());
    }
    if (!plan.request().execute()) {
      MotionResult result = plan.result(ResultCode.SOLVED, "", null);
      statistics.count(result);
      return Optional.of(result);
    }
    motion = new ActiveExecution(new PathMotion(plan, world), callback, world, controller);
    last = isNewMotion ? plannedTrajectory : last;
    LOG.info(
        "{}: moving from '{}' to '{}'",
        plannedTrajectory.task().name(),
        plannedTrajectory.start(),
        plannedTrajectory.goal());
    return Optional.empty();
  }

  private void search(RequestResolver resolver, MotionRequest request, RequestCallback callback)
      throws RefusedException {
    if (searches >= MAX_SEARCHES) {
      throw new RefusedException(ResultCode.BUSY, searches + " plans from scratch are under way");
    }
    FallbackSearch search = resolver.search();
    long deadline = System.nanoTime() + Trajectories.nanos(request.scratchTimeout());
    TerminationCondition stop =
        () -> closing || callback.isCanceled() || System.nanoTime() - deadline > 0;
    searches++;
    background.execute(
        () -> {
          Found found = run(search, stop);
          searched.add(
              () -> conclude(found, resolver, request, callback).ifPresent(callback::finished));
        });
  }

  /** A search's course, or its refusal. */
  private interface Found {
    PlannedTrajectory get() throws RefusedException;
  }

  private static Found run(FallbackSearch search, TerminationCondition stop) {
    RefusedException refusal;
    try {
      PlannedTrajectory plannedTrajectory = search.run(stop);
      return () -> plannedTrajectory;
    } catch (RefusedException none) {
      refusal = none;
    } catch (RuntimeException fault) {
      refusal = internal(fault);
    }
    RefusedException outcome = refusal;
    return () -> {
      throw outcome;
    };
  }

  /** Much may have changed during a search, so the request is admitted afresh. */
  private Optional<MotionResult> conclude(
      Found found, RequestResolver resolver, MotionRequest request, RequestCallback callback) {
    try {
      admit(request, callback);
      requireCurrent(resolver.task());
      return deliver(resolver.planOf(found.get()), true, callback);
    } catch (RefusedException refusal) {
      return refuse(request, refusal, resolver.lookupNanos());
    } catch (RuntimeException fault) {
      return refuse(request, internal(fault), 0);
    }
  }

  private Optional<MotionResult> refuse(
      MotionRequest request, RefusedException refusal, long lookupNanos) {
    MotionResult result = MotionResult.of(refusal, lookupNanos);
    statistics.count(result);
    if (request.execute()) {
      LOG.warn("not moving ({}): {}", refusal.code().label(), refusal.reason());
    }
    return Optional.of(result);
  }

  /** A motion that cannot be watched must not go on. */
  private static Optional<MotionResult> stepOrAbandon(Execution running) {
    try {
      return running.step();
    } catch (RuntimeException fault) {
      return Optional.of(abandonAfter(fault, running));
    }
  }

  private void stopMotion(Execution running, RefusedException why) {
    try {
      running.stop(why);
    } catch (RuntimeException fault) {
      finish(running, abandonAfter(fault, running));
    }
  }

  private static MotionResult abandonAfter(RuntimeException fault, Execution running) {
    LOG.error("cannot watch the motion", fault);
    return running.abandon("the node could not watch the motion: " + fault);
  }

  private void finish(Execution ended, MotionResult result) {
    motion = null;
    // A motion that the controller never took has not brought the reference back to the arm.
    boolean isStillNeeded =
        result.code() == ResultCode.CONTROLLER_FAILED && freeze != null && !freeze.isOver();
    Freeze own = ended.unfinishedFreeze();
    freeze = own == null && isStillNeeded ? freeze : own;
    statistics.count(result);
    if (result.code() == ResultCode.SOLVED) {
      LOG.info("arrived");
    } else {
      LOG.warn("stopped ({}): {}", result.code().label(), result.message());
    }
    ended.callback().finished(result);
  }

  /** Even a fault of ours must end in an answer, or the client would wait for ever. */
  public static RefusedException internal(RuntimeException fault) {
    LOG.error("a request failed", fault);
    return new RefusedException(
        ResultCode.INVALID, "internal fault: " + fault + "; please report it");
  }

  private static RefusedException disabled() {
    return new RefusedException(
        ResultCode.EXECUTION_DISABLED, "the parameter allow_execution is false");
  }

  private static RefusedException shuttingDown() {
    return new RefusedException(ResultCode.CANCELED, "the node is shutting down");
  }
}
