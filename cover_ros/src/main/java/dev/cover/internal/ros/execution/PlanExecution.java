package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.Request;
import java.util.Optional;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Runs the legs of a course one after another. After a stop no further leg begins, so a stop never
 * opens the hand.
 */
final class PlanExecution {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: real seconds between two feedback messages. */
  private static final double FEEDBACK_PERIOD = 0.05;

  /** Tuning: real seconds in which fingers close on nothing. */
  private static final double CLOSING_TIME = 1.5;

  private final Course course;
  private final RequestCallback client;
  private final Devices devices;
  private final Belief belief;
  private final PlanWatch watch;

  private int leg;
  private int place;
  private SegmentExecution running;
  private @Nullable MoveExecution lastMove;
  private @Nullable Freeze freeze;
  private @Nullable RefusedException stop;

  /** Why the arm has come to rest before the end, and the steady time at which it did. */
  private @Nullable RefusedException halt;

  private long haltedAt;
  private double maxDeviation;
  private long nextFeedback;
  private boolean hasToldOfSending;

  /**
   * Checks the whole course, and sends its first leg.
   *
   * @param freeze of an earlier motion, if its controller has yet to confirm it
   */
  PlanExecution(
      Course course,
      RequestCallback client,
      Devices devices,
      Belief belief,
      @Nullable Freeze freeze)
      throws RefusedException {
    this.course = course;
    this.client = client;
    this.devices = devices;
    this.belief = belief;
    this.freeze = freeze;
    watch = new PlanWatch(course, belief);
    watch.enter(0);
    running = begin();
  }

  Course course() {
    return course;
  }

  RequestCallback client() {
    return client;
  }

  /** The plan, with the place on it at which the arm is now. */
  Trail trail() {
    return course.trail().at(place);
  }

  /** After the result, a freeze that must go on being stepped. */
  @Nullable Freeze unfinishedFreeze() {
    return freeze;
  }

  Progress progress() {
    return running.progress();
  }

  /** Seconds until the last command ends, as far as that is known. */
  double remaining() {
    return isOnLastLeg() ? progress().remaining() : Double.POSITIVE_INFINITY;
  }

  /** Looks at the controller, the arm and the cell once. Returns the result, if it is over. */
  Optional<Result> step() {
    if (halt != null) {
      return explain(halt);
    }
    try {
      if (stepRunning()) {
        if (isOnLastLeg()) {
          return Optional.of(result(ResultCode.SOLVED, Result.noteOn(course.told())));
        }
        goOn();
      }
    } catch (RefusedException why) {
      halt = why;
      haltedAt = devices.world().clocks().steadyNow();
      return explain(why);
    }
    tellClient();
    return Optional.empty();
  }

  /** Begins to stop, unless it already does. A grip cannot be stopped, only waited for. */
  void stop(RefusedException why) {
    stop = stop == null ? why : stop;
    if (running instanceof MoveExecution move) {
      move.stop(why);
    }
  }

  /** Freezes the arm and ends at once, for when the node can watch it no longer. */
  Result abandon(String why) {
    if (running instanceof MoveExecution move) {
      move.freeze(why);
      freeze = move.unfinishedFreeze();
    }
    return result(ResultCode.CANCELED, why);
  }

  /** Fingers that have left their grasp's width soon show whether the load is lost. */
  private Optional<Result> explain(RefusedException why) {
    try {
      if (why.code() != ResultCode.CONTROLLER_FAILED
          && running instanceof MoveExecution
          && segment() instanceof Move stopped) {
        belief.hand().requireFor(stopped);
      }
      return Optional.of(result(why.code(), why.reason()));
    } catch (RefusedException ofHand) {
      boolean mayTell =
          belief.hand().hold() != null
              && freeze == null
              && devices.world().clocks().since(haltedAt) < CLOSING_TIME;
      return mayTell ? Optional.empty() : Optional.of(result(ofHand.code(), ofHand.reason()));
    }
  }

  private boolean stepRunning() throws RefusedException {
    if (!(running instanceof MoveExecution move)) {
      return running.step();
    }
    try {

      boolean hasArrived = move.step();
      freeze = hasArrived ? null : freeze;
      return hasArrived;
    } catch (RefusedException why) {
      // A motion that the controller never took has not brought the reference back to the arm.
      boolean isFailure = why.code() == ResultCode.CONTROLLER_FAILED;
      Freeze own = move.unfinishedFreeze();
      freeze = own == null && isFailure ? freeze : own;

      throw why;
    } finally {
      maxDeviation = Math.max(maxDeviation, move.maxDeviation());
    }
  }

  private void goOn() throws RefusedException {
    boolean hasGripped = running instanceof GripExecution;
    watch.enter(++leg);
    if (hasGripped) {
      // If the move that follows is unsafe, the grip stays the place from which to go on or back.
      watch.requireSafe(0);
      place = course.legs().get(leg).place();
    }
    if (stop != null || client.isCanceled()) {
      throw stop != null ? stop : RefusedException.canceled();
    }
    running = begin();
  }

  private SegmentExecution begin() throws RefusedException {
    Segment segment = segment();
    watch.requireSafe(0);
    ArmModel model = course.trail().modelOf(segment);
    SegmentExecution begun =
        switch (segment) {
          case Grip grip -> new GripExecution(grip, model, devices, belief);
          case Move move -> {
            lastMove =
                new MoveExecution(
                    move,
                    model,
                    watch,
                    client::isCanceled,
                    devices,
                    () -> belief.beginMove(move, nextGrip()));
            yield lastMove;
          }
        };
    place = course.legs().get(leg).place();
    nextFeedback = devices.world().clocks().steadyNow();
    LOG.info("{}: {}", course.trail().task().name(), describe(segment));
    return begun;
  }

  private @Nullable Grip nextGrip() {
    return !isOnLastLeg() && course.legs().get(leg + 1).segment() instanceof Grip grip
        ? grip
        : null;
  }

  private String describe(Segment segment) {
    Plan told = course.told();
    if (course.request().kind() == Request.Kind.MOTION) {
      return "moving from '" + told.start() + "' to '" + told.goal() + "'";
    }
    boolean isForward = course.isNew() || course.trail().leadsOn(course.request().mode());
    return segment.name() + (isForward ? "" : ", backwards");
  }

  private void tellClient() {
    if (!hasToldOfSending && lastMove != null && lastMove.isAccepted()) {
      hasToldOfSending = true;
      client.sent(result(ResultCode.SOLVED, ""));
    }
    long now = devices.world().clocks().steadyNow();
    if (now - nextFeedback >= 0) {
      nextFeedback = now + Trajectories.nanos(FEEDBACK_PERIOD);
      client.progress(result(ResultCode.SOLVED, ""), progress());
    }
  }

  private Segment segment() {
    return course.legs().get(leg).segment();
  }

  private boolean isOnLastLeg() {
    return leg == course.legs().size() - 1;
  }

  private Result result(ResultCode code, String message) {
    Result.Run run =
        new Result.Run(
            segment().name(),
            lastMove == null ? null : lastMove.command(),
            lastMove == null ? 0 : lastMove.progress().fraction(),
            maxDeviation);
    return course.result(code, message, belief.hand().hold() != null, run);
  }
}
