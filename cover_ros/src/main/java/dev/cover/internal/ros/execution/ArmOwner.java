package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Task;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Owns the arm, the hand and the {@link Belief}, and runs one course at a time. Thread-safe.
 * Nothing is planned or timed under its lock, so nothing delays a stop.
 */
public final class ArmOwner {
  private static final Logger LOG = LogManager.getLogger();

  /** A client may see the arm arrive before the node does. It is not told BUSY for that. */
  private static final double NEARLY_OVER = 0.3;

  private final Devices devices;
  private final Belief belief;
  private final AbandonedMove abandoned;
  private final Map<Request.Kind, Trail> trails = new EnumMap<>(Request.Kind.class);

  private volatile LoadedRoadmap roadmap;
  private volatile @Nullable PlanExecution execution;
  private volatile boolean isClosing;
  private @Nullable Waiting waiting;

  /** The job that is between two of its courses, and keeps the arm meanwhile. */
  private volatile @Nullable RequestCallback keeper;

  /** That job, while it waits for something. */
  private @Nullable Pause pause;

  /** The freeze of a motion that is over, while its controller has yet to confirm it. */
  private @Nullable Freeze freeze;

  private record Waiting(RequestCallback client, Runnable wake) {}

  private record Pause(BooleanSupplier isOver, Runnable wake) {}

  /** Call {@link #configure} before anything else. */
  public ArmOwner(LoadedRoadmap roadmap, Devices devices) {
    this.roadmap = roadmap;
    this.devices = devices;
    belief = new Belief(devices.world(), roadmap.scene(), devices.memory());
    abandoned = new AbandonedMove(devices, belief.recalled());
  }

  /** Changes the roadmap and the settings together. A moving arm refuses a new roadmap. */
  public synchronized void configure(
      LoadedRoadmap next, Settings settings, Map<String, String> obstacleFrames)
      throws RefusedException {
    if (!next.equals(roadmap)) {
      requireRest();
      roadmap = next;
      trails.clear();
      belief.moveTo(next.scene());
    }
    devices.world().configure(next.scene(), settings, obstacleFrames);
    if (!settings.allowExecution()) {
      stop(disabled());
    }
  }

  public LoadedRoadmap roadmap() {
    return roadmap;
  }

  public WorldStateMonitor world() {
    return devices.world();
  }

  public boolean isBusy() {
    return execution != null;
  }

  /** Whether the hand may hold an object. */
  public boolean isHolding() {
    return belief.hand().hold() != null;
  }

  public synchronized Optional<Progress> progress() {
    return Optional.ofNullable(execution).map(PlanExecution::progress);
  }

  /** Refuses while a motion is under way. */
  public void requireRest() throws RefusedException {
    requireFreeFor(null);
  }

  private void requireFreeFor(@Nullable RequestCallback client) throws RefusedException {
    RequestCallback job = keeper;
    if (isBusy() || (job != null && !job.equals(client))) {
      throw new RefusedException(
          ResultCode.BUSY, "the arm is moving; wait for it, or cancel its goal");
    }
  }

  /** An operator says that the hand is open and empty. */
  public synchronized void clearHand() throws RefusedException {
    requireRest();
    belief.clearHand();
    trails.keySet().removeIf(Request.Kind::picks);
  }

  /** Updates the belief and watches the motion. To be called every few milliseconds. */
  public synchronized void step() {
    PlanExecution running = execution;
    if (running == null) {
      belief.update();
      freeze =
          freeze != null
              ? freeze
              : abandoned.freezeIfRunning(roadmap.tasks().getFirst().task().arm());
    } else {
      watch(
          running,
          () -> {
            belief.update();
            running.step().ifPresent(result -> finish(running, result));
          });
    }
    if (freeze != null && execution == null) {
      freeze.step();
      freeze = freeze.isOver() ? null : freeze;
    }
    if (waiting != null && (execution == null || waiting.client().isCanceled())) {
      Runnable wake = waiting.wake();
      waiting = null;
      wake.run();
    }
    if (pause != null && (isClosing || pause.isOver().getAsBoolean())) {
      Runnable wake = pause.wake();
      pause = null;
      wake.run();
    }
  }

  /** Stops any motion, ends any search, and refuses all that comes later. */
  public synchronized void beginShutdown() {
    isClosing = true;
    stop(shuttingDown());
  }

  /** Freezes the arm and ends its motion at once, for when no more steps will come. */
  public synchronized void abandon() {
    PlanExecution running = execution;
    if (running != null) {
      finish(running, running.abandon(shuttingDown().reason()));
      step();
    }
  }

  boolean isClosing() {
    return isClosing;
  }

  /** Refuses a request that may not be served now. One that only plans takes no lock. */
  void admit(Request request, RequestCallback client) throws RefusedException {
    if (isClosing) {
      throw shuttingDown();
    }
    if (client.isCanceled()) {
      throw RefusedException.canceled();
    }
    if (request.execute()) {
      requireReady(request, client);
    }
  }

  /**
   * Lets one client wait for a motion that is nearly over, and returns whether this one does.
   *
   * @param wake is run under the lock once the arm is free, or the client has canceled
   */
  synchronized boolean awaitArrival(RequestCallback client, Runnable wake) {
    PlanExecution running = execution;
    boolean mayWait = waiting == null && running != null && running.remaining() < NEARLY_OVER;
    waiting = mayWait ? new Waiting(client, wake) : waiting;
    return mayWait;
  }

  /**
   * Keeps the arm for a job whose course has just ended, until it begins another or is {@linkplain
   * #release over}.
   *
   * @param wake is run under the lock, at the first step at which {@code isReady} holds
   */
  synchronized void keepFor(RequestCallback job, BooleanSupplier isReady, Runnable wake) {
    keeper = job;
    if (isReady.getAsBoolean()) {
      wake.run();
    } else {
      pause = new Pause(isReady, wake);
    }
  }

  /** It takes no lock, since no other request can have become the keeper. */
  void release(RequestCallback job) {
    if (job.equals(keeper)) {
      keeper = null;
    }
  }

  /** The last plan of a kind that was begun on this roadmap. */
  synchronized @Nullable Trail trail(Request.Kind kind) {
    return trails.get(kind);
  }

  synchronized Remembered.Errand errand() {
    return belief.errand();
  }

  /** The state from which a task is to be planned anew. Throws unless all of it is known. */
  synchronized Belief.Now believed(TaskPlanner task, Arrangement reports, boolean isAtPose)
      throws RefusedException {
    requireFreeFor(keeper);
    requireCurrent(task);
    return belief.now(task, reports, isAtPose);
  }

  /** What a job has set down, and no camera has seen since. */
  public synchronized List<SnappedPose> outOfView() {
    return belief.outOfView();
  }

  synchronized void emptySpots() throws RefusedException {
    requireRest();
    belief.emptySpots();
  }

  /** The hand and the objects as they were last believed. */
  synchronized WorkcellState lastBelieved() {
    return belief.at(new double[0], Double.NaN);
  }

  /** As {@link Jitter#amplitudes}, for a task of the present roadmap. */
  synchronized double[] jitter(TaskPlanner task) throws RefusedException {
    requireCurrent(task);
    return belief.jitter().amplitudes();
  }

  synchronized String doubts(String refusal) {
    return belief.doubts(refusal);
  }

  synchronized void requirePickable(Task task) throws RefusedException {
    belief.requirePickable(task);
  }

  synchronized void requireEmptyHand() throws RefusedException {
    belief.update();
    belief.hand().requireEmpty();
  }

  /** Gives the arm to a course. Much may have changed while it was planned, so all is checked. */
  synchronized void begin(Course course, RequestCallback client) throws RefusedException {
    Request request = course.request();
    admit(request, client);
    requireCurrent(course.trail().task());
    if (!course.isNew() && !course.trail().equals(trails.get(request.kind()))) {
      throw new RefusedException(ResultCode.BUSY, "the arm was moved meanwhile; ask again");
    }
    try {
      belief.follow(course);
      execution = new PlanExecution(course, client, devices, belief, freeze);
    } finally {
      if (execution == null) {
        belief.rest(/* hasArrived= */ false);
      }
    }
    belief.setOut(course);
    abandoned.forget();
    keeper = null;
    trails.keySet().removeIf(kind -> request.kind().picks() || !kind.picks());
    trails.put(request.kind(), course.trail());
  }

  private void requireCurrent(TaskPlanner task) throws RefusedException {
    if (!roadmap.tasks().contains(task)) {
      throw new RefusedException(
          ResultCode.BUSY, "the roadmap was changed during the search; ask again");
    }
  }

  private synchronized void requireReady(Request request, RequestCallback client)
      throws RefusedException {
    if (!devices.world().settings().allowExecution()) {
      throw disabled();
    }
    requireFreeFor(client);
    boolean isCycle = request.kind().picks();
    if (isCycle) {
      devices.gripper().requireReachable();
    }
    if (!isCycle || !request.continues()) {
      requireEmptyHand();
    }
  }

  private void stop(RefusedException why) {
    PlanExecution running = execution;
    if (running != null) {
      watch(running, () -> running.stop(why));
    }
  }

  /** A motion that cannot be watched must not go on. */
  private void watch(PlanExecution running, Runnable work) {
    try {
      work.run();
    } catch (RuntimeException fault) {
      LOG.error("cannot watch the motion", fault);
      if (execution != null) {
        finish(running, running.abandon("the node could not watch the motion: " + fault));
      }
    }
  }

  private void finish(PlanExecution ended, Result result) {
    execution = null;
    freeze = ended.unfinishedFreeze();
    boolean isDone = result.code() == ResultCode.SOLVED;
    boolean isPrelude = ended.course().isPrelude();
    trails.compute(
        ended.course().request().kind(), (_, _) -> isDone && isPrelude ? null : ended.trail());
    belief.rest(/* hasArrived= */ isDone && !isPrelude);
    if (isDone) {
      LOG.info("arrived");
    } else {
      LOG.warn("stopped ({}): {}", result.code().label(), result.message());
    }
    ended.client().finished(result);
  }

  private static RefusedException disabled() {
    return new RefusedException(
        ResultCode.EXECUTION_DISABLED, "the parameter allow_execution is false");
  }

  private static RefusedException shuttingDown() {
    return new RefusedException(ResultCode.CANCELED, "the node is shutting down");
  }
}
