package dev.cover.ros.execution;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.planning.PathGuard;
import dev.cover.ros.planning.TaskPlanner;
import dev.cover.ros.timing.Ramps;
import dev.cover.ros.timing.Trajectories;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** One motion, from when it is sent until the arm has arrived or stopped. */
final class Motion {
  private static final Logger LOG = LogManager.getLogger();
  private static final long FEEDBACK_PERIOD = TimeUnit.MILLISECONDS.toNanos(50);
  private static final int GLIDE_SAMPLES = 17;

  private final Plan plan;
  private final Caller caller;
  private final Senses senses;
  private final TaskPlanner task;
  private final Trajectory timed;
  private final PathGuard guard;
  private final Tracker tracker;
  private final Playback playback;
  private boolean isAnnounced;
  private long lastFeedback;
  private @Nullable Refusal stop;

  /** Checks that the arm may begin now, and sends the motion. */
  Motion(Plan plan, Caller caller, Senses senses, Controller controller) throws Refusal {
    this.plan = plan;
    this.caller = caller;
    this.senses = senses;
    task = plan.course().task();
    double speed = senses.settings().speed();
    timed = Trajectories.slowed(plan.course().trajectory(), speed);
    guard = new PathGuard(plan.course());
    guard.check(senses.updated(plan), timed, 0);
    double[] q = senses.joints(task);
    double[] start = timed.positions()[0];
    checkGlide(q, start, senses.fingerError(task.task(), Verdict.NOT_AT_START));
    tracker = new Tracker(task, timed, q);
    double leadIn = Ramps.leadIn(task.scene().robot(), q, start, speed);
    Controller.Channel channel = controller.connect();
    Command command = new Command(task.jointNames(), timed, senses.now(), leadIn);
    playback = new Playback(senses, controller, channel, command);
  }

  Progress progress() {
    Progress.Phase running =
        playback.remaining() > 0 ? Progress.Phase.MOVING : Progress.Phase.SETTLING;
    return new Progress(
        stop == null ? running : Progress.Phase.BRAKING,
        plan.course().goal(),
        tracker.share(),
        tracker.deviation(),
        Math.max(0, playback.remaining()));
  }

  double maxDeviation() {
    return tracker.maxDeviation();
  }

  Caller caller() {
    return caller;
  }

  /** Looks at the arm and the cell once. Returns the final answer when the motion is over. */
  Optional<Answer> step() {
    playback.advance();
    if (!isAnnounced && stop == null && playback.isAccepted()) {
      isAnnounced = true;
      caller.sent(answer(Verdict.SOLVED, ""));
    }
    Optional<String> failure = playback.failure();
    if (failure.isPresent()) {
      String before = stop == null ? "" : stop.reason() + "; then ";
      return Optional.of(answer(Verdict.CONTROLLER_FAILED, before + failure.get()));
    }
    Optional<Answer> end = stop == null ? stepRunning() : stepBraking(stop);
    long now = senses.now();
    if (end.isEmpty() && Math.abs(now - lastFeedback) >= FEEDBACK_PERIOD) {
      lastFeedback = now;
      caller.progress(progress());
    }
    return end;
  }

  /** Brakes along the path, unless it already does. */
  void brake(Refusal why) {
    if (stop == null) {
      // First, so that a brake which throws is tried again, or canceled, by abandon.
      playback.brake(task.scene().robot());
      stop = why;
      LOG.warn("braking ({}): {}", why.verdict().label(), why.reason());
    }
  }

  /**
   * Ends it after a fault in the node: with a brake if that can still be sent, or else a cancel.
   */
  Answer abandon(String why) {
    try {
      brake(new Refusal(Verdict.CANCELED, why));
    } catch (RuntimeException fault) {
      playback.cancel();
    }
    return answer(Verdict.CANCELED, why);
  }

  /**
   * Checks the whole lead-in. Its beginning alone would not do: a joint that is a whole turn off
   * looks right there, and would sweep the whole turn.
   */
  private void checkGlide(double[] q, double[] start, double fingerError) throws Refusal {
    Curve glide = Curve.line(q, start);
    double[] between = new double[q.length];
    for (int i = 0; i < GLIDE_SAMPLES; i++) {
      glide.at((double) i / GLIDE_SAMPLES, between);
      if (!task.isNear(between, start, fingerError)) {
        throw new Refusal(
            Verdict.NOT_AT_START,
            task.whyNotNear(between, start, fingerError, "the start of the motion"));
      }
    }
  }

  private Optional<Answer> stepRunning() {
    try {
      if (caller.isCanceled()) {
        throw new Refusal(Verdict.CANCELED, "the goal was canceled");
      }
      measure();
      if (!tracker.isOnPath()) {
        throw new Refusal(Verdict.DEVIATED, tracker.whyOffPath());
      }
      guard.check(senses.updated(plan), timed, Math.min(tracker.time(), playback.time()));
      return playback.remaining() > 0 ? checkLag() : checkArrival();
    } catch (Refusal why) {
      brake(why);
      return Optional.empty();
    }
  }

  private Optional<Answer> checkLag() throws Refusal {
    double maxLag = senses.settings().maxLag();
    if (!tracker.isBehind(playback.time() - maxLag)) {
      return Optional.empty();
    }
    if (!tracker.hasLeftStart() && !playback.acknowledges()) {
      // The message was probably lost, and a brake from mid-path would make the arm jump there.
      String why = "the arm did not begin to move; is the controller active?";
      return Optional.of(answer(Verdict.CONTROLLER_FAILED, why));
    }
    throw Refusal.of(
        Verdict.NOT_ARRIVED,
        "the joint states are more than the max_lag of %.3f s behind the command",
        maxLag);
  }

  private Optional<Answer> checkArrival() {
    Settings settings = senses.settings();
    if (isSettled()) {
      return Optional.of(answer(Verdict.SOLVED, ""));
    }
    if (-playback.remaining() <= settings.goalTimeout()) {
      return Optional.empty();
    }
    Refusal late =
        Refusal.of(
            Verdict.NOT_ARRIVED,
            "%.1f s after the trajectory ended, a joint is %.4f from the goal; arrival needs the"
                + " goal_tolerance of %.4f, and a deviation under the clearance",
            settings.goalTimeout(),
            tracker.jointError(playback.target()),
            settings.goalTolerance());
    return Optional.of(answer(late.verdict(), late.reason()));
  }

  /** Waits for the arm to settle, so that a request to resume finds it at rest. */
  private Optional<Answer> stepBraking(Refusal why) {
    boolean isOver;
    try {
      measure();
      isOver = isSettled() || why.verdict() == Verdict.DEVIATED;
    } catch (Refusal unknown) {
      isOver = true;
    }
    isOver = isOver || -playback.remaining() > senses.settings().goalTimeout();
    return isOver && playback.remaining() <= 0 && playback.isAccepted()
        ? Optional.of(answer(why.verdict(), why.reason()))
        : Optional.empty();
  }

  private void measure() throws Refusal {
    double[] q = senses.joints(task);
    tracker.update(q, senses.fingerError(task.task(), Verdict.DEVIATED), playback.time());
  }

  private boolean isSettled() {
    double[] target = playback.target();
    return tracker.jointError(target) <= senses.settings().goalTolerance()
        && tracker.isNear(target);
  }

  private Answer answer(Verdict verdict, String message) {
    boolean hasArrived = verdict == Verdict.SOLVED && playback.remaining() <= 0;
    double share = hasArrived ? 1 : tracker.share();
    return plan.answer(
        verdict, message, new Answer.Run(playback.first(), share, tracker.maxDeviation()));
  }
}
