package dev.cover.ros.execution;

import dev.cover.internal.motion.TerminationCondition;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Report;
import dev.cover.ros.planning.Course;
import dev.cover.ros.planning.Planner;
import dev.cover.ros.planning.ScratchSearch;
import dev.cover.ros.planning.TaskPlanner;
import dev.cover.ros.timing.Trajectories;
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
public final class Coordinator {
  private static final Logger LOG = LogManager.getLogger();
  private static final int MAX_SEARCHES = 4;

  /** A client may see the arm arrive before the node does. It is not told BUSY for that. */
  private static final double NEARLY_OVER = 0.3;

  private final Senses senses;
  private final Controller controller;
  private final Executor background;
  private final Statistics statistics = new Statistics();

  /** Searches that have ended, which wait for the next step. */
  private final Queue<Runnable> searched = new ConcurrentLinkedQueue<>();

  private @Nullable Waiting held;
  private Planner planner;
  private Focus focus;
  private @Nullable ActiveExecution motion;

  /** The freeze of a motion that is over, while its controller has yet to confirm it. */
  private @Nullable Freeze freeze;

  private @Nullable Course last;
  private int searches;
  private volatile boolean closing;

  /**
   * What the last request was about, for the markers.
   *
   * @param given its own arrangement in the base frame, or empty
   * @param path the stored path that it got, or -1
   */
  public record Focus(TaskPlanner task, List<Report> given, int path) {}

  /** A request that waits for the motion to end. */
  private record Waiting(Request request, Caller caller) {}

  /** Searches off the roadmap run on the executor. Call {@link #configure} before anything else. */
  public Coordinator(Planner planner, Senses senses, Controller controller, Executor background) {
    this.planner = planner;
    this.senses = senses;
    this.controller = controller;
    this.background = background;
    focus = new Focus(planner.tasks().getFirst(), List.of(), -1);
  }

  /** Changes the roadmap and the settings together. A moving arm refuses a new roadmap. */
  public synchronized void configure(
      Planner next, Settings settings, Map<String, String> obstacleFrames) throws Refusal {
    if (!next.equals(planner)) {
      requireRest();
      planner = next;
      last = null;
      clearFocus();
    }
    senses.configure(next.scene(), settings, obstacleFrames);
    if (motion != null && !settings.allowExecution()) {
      stopMotion(motion, disabled());
    }
  }

  /** Refuses while a motion is under way. */
  public synchronized void requireRest() throws Refusal {
    if (motion != null) {
      throw new Refusal(Verdict.BUSY, "the arm is moving; wait for it, or cancel its goal");
    }
  }

  /** The answer, if it is known at once. If not, the caller hears of it later. */
  public synchronized Optional<Answer> submit(Request request, Caller caller) {
    if (request.execute() && held == null && progress().filter(this::isNearlyOver).isPresent()) {
      held = new Waiting(request, caller);
      return Optional.empty();
    }
    return serve(request, caller);
  }

  private Optional<Answer> serve(Request request, Caller caller) {
    Finder finder = null;
    try {
      admit(request, caller);
      finder = new Finder(request, planner, senses, last);
      List<Report> given = request.arrangement().isEmpty() ? List.of() : finder.reports();
      if (motion == null) {
        focus = new Focus(finder.task(), given, -1);
      }
      Optional<Plan> plan = finder.find();
      if (plan.isEmpty()) {
        search(finder, request, caller);
        return Optional.empty();
      }
      return deliver(plan.get(), finder.isNewMotion(), caller);
    } catch (Refusal refusal) {
      return refuse(request, refusal, finder == null ? 0 : finder.lookupNanos());
    } catch (RuntimeException fault) {
      return refuse(request, internal(fault), 0);
    }
  }

  /** Watches the motion, and takes up what was waiting. To be called every few milliseconds. */
  public synchronized void step() {
    if (motion != null) {
      ActiveExecution running = motion;
      Optional<Answer> end = stepOrAbandon(running);
      statistics.observeDeviation(running.maxDeviation());
      end.ifPresent(answer -> finish(running, answer));
    }
    if (freeze != null) {
      freeze.step();
      freeze = freeze.isOver() ? null : freeze;
    }
    if (held != null && (motion == null || held.caller().isCanceled())) {
      Waiting waiting = held;
      held = null;
      serve(waiting.request(), waiting.caller()).ifPresent(waiting.caller()::finished);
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
    return Optional.ofNullable(motion).map(ActiveExecution::progress);
  }

  public synchronized Planner planner() {
    return planner;
  }

  public synchronized Focus focus() {
    return focus;
  }

  public synchronized void clearFocus() {
    focus = new Focus(planner.tasks().getFirst(), List.of(), -1);
  }

  public Statistics statistics() {
    return statistics;
  }

  private boolean isNearlyOver(Progress progress) {
    return progress.remaining() < NEARLY_OVER;
  }

  private void admit(Request request, Caller caller) throws Refusal {
    if (closing) {
      throw shuttingDown();
    }
    if (caller.isCanceled()) {
      throw new Refusal(Verdict.CANCELED, "the goal was canceled");
    }
    if (request.execute()) {
      if (!senses.settings().allowExecution()) {
        throw disabled();
      }
      requireRest();
    }
  }

  private Optional<Answer> deliver(Plan plan, boolean isNewMotion, Caller caller) throws Refusal {
    Course course = plan.course();
    if (motion == null) {
      focus = new Focus(course.task(), focus.given(), course.path());
    }
    if (!plan.request().execute()) {
      Answer answer = plan.answer(Verdict.SOLVED, "", null);
      statistics.count(answer);
      return Optional.of(answer);
    }
    motion = new ActiveExecution(plan, caller, senses, controller);
    freeze = null;
    last = isNewMotion ? course : last;
    LOG.info("{}: moving from '{}' to '{}'", course.task().name(), course.start(), course.goal());
    return Optional.empty();
  }

  private void search(Finder finder, Request request, Caller caller) throws Refusal {
    if (searches >= MAX_SEARCHES) {
      throw new Refusal(Verdict.BUSY, searches + " plans from scratch are under way");
    }
    ScratchSearch search = finder.search();
    long deadline = System.nanoTime() + Trajectories.nanos(request.scratchTimeout());
    TerminationCondition stop =
        () -> closing || caller.isCanceled() || System.nanoTime() - deadline > 0;
    searches++;
    background.execute(
        () -> {
          Found found = run(search, stop);
          searched.add(() -> conclude(found, finder, request, caller).ifPresent(caller::finished));
        });
  }

  /** A search's course, or its refusal. */
  private interface Found {
    Course get() throws Refusal;
  }

  private static Found run(ScratchSearch search, TerminationCondition stop) {
    Refusal refusal;
    try {
      Course course = search.run(stop);
      return () -> course;
    } catch (Refusal none) {
      refusal = none;
    } catch (RuntimeException fault) {
      refusal = internal(fault);
    }
    Refusal outcome = refusal;
    return () -> {
      throw outcome;
    };
  }

  /** Much may have changed during a search, so the request is admitted afresh. */
  private Optional<Answer> conclude(Found found, Finder finder, Request request, Caller caller) {
    try {
      admit(request, caller);
      if (!planner.tasks().contains(finder.task())) {
        throw new Refusal(Verdict.BUSY, "the roadmap was changed during the search; ask again");
      }
      return deliver(finder.planOf(found.get()), true, caller);
    } catch (Refusal refusal) {
      return refuse(request, refusal, finder.lookupNanos());
    } catch (RuntimeException fault) {
      return refuse(request, internal(fault), 0);
    }
  }

  private Optional<Answer> refuse(Request request, Refusal refusal, long lookupNanos) {
    Answer answer = Answer.of(refusal, lookupNanos);
    statistics.count(answer);
    if (request.execute()) {
      LOG.warn("not moving ({}): {}", refusal.verdict().label(), refusal.reason());
    }
    return Optional.of(answer);
  }

  /** A motion that cannot be watched must not go on. */
  private static Optional<Answer> stepOrAbandon(ActiveExecution running) {
    try {
      return running.step();
    } catch (RuntimeException fault) {
      return Optional.of(abandonAfter(fault, running));
    }
  }

  private void stopMotion(ActiveExecution running, Refusal why) {
    try {
      running.stop(why);
    } catch (RuntimeException fault) {
      finish(running, abandonAfter(fault, running));
    }
  }

  private static Answer abandonAfter(RuntimeException fault, ActiveExecution running) {
    LOG.error("cannot watch the motion", fault);
    return running.abandon("the node could not watch the motion: " + fault);
  }

  private void finish(ActiveExecution ended, Answer answer) {
    motion = null;
    freeze = ended.unfinishedFreeze();
    statistics.count(answer);
    if (answer.verdict() == Verdict.SOLVED) {
      LOG.info("arrived");
    } else {
      LOG.warn("stopped ({}): {}", answer.verdict().label(), answer.message());
    }
    ended.caller().finished(answer);
  }

  /** Even a fault of ours must end in an answer, or the client would wait for ever. */
  private static Refusal internal(RuntimeException fault) {
    LOG.error("a request failed", fault);
    return new Refusal(Verdict.INVALID, "internal fault: " + fault + "; please report it");
  }

  private static Refusal disabled() {
    return new Refusal(Verdict.EXECUTION_DISABLED, "the parameter allow_execution is false");
  }

  private static Refusal shuttingDown() {
    return new Refusal(Verdict.CANCELED, "the node is shutting down");
  }
}
