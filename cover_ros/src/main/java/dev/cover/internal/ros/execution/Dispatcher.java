package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.ros.memory.Refusal;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes every request, and sees that it gets one answer. It plans on the caller's thread and
 * searches in the background, never under the {@link ArmOwner}'s lock. Thread-safe.
 */
public final class Dispatcher {
  static final int MAX_SEARCHES = 4;

  final ArmOwner arm;
  final Executor background;
  final Consumer<Refusal> refusals;
  final Semaphore searches = new Semaphore(MAX_SEARCHES);

  private final Statistics statistics = new Statistics();
  private final AtomicInteger unanswered = new AtomicInteger();
  private volatile @Nullable Focus focus;

  /**
   * What the last request was about, for the markers.
   *
   * @param given its own arrangement in the base frame, or empty
   */
  public record Focus(TaskPlanner task, List<ObstacleObservation> given, @Nullable Plan plan) {}

  /**
   * Makes one with nothing to do.
   *
   * @param background takes searches, detours and requests that had to wait. It must not run them
   *     at once
   * @param refusals is told of each refusal and stop, and must not block
   */
  public Dispatcher(ArmOwner arm, Executor background, Consumer<Refusal> refusals) {
    this.arm = arm;
    this.background = background;
    this.refusals = refusals;
  }

  /** The answer, if it is known at once. If not, the client hears of it later. */
  public Optional<Result> submit(Request request, RequestCallback client) {
    unanswered.incrementAndGet();
    return new Ticket(this, request, client).submit();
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

  void show(Focus next) {
    focus = next;
  }

  void count(Result answer) {
    statistics.count(answer);
    unanswered.decrementAndGet();
  }
}
