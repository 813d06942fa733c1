package dev.cover.internal.ros.execution;

import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.execution.Controller.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The stop of last resort: has the controller hold the arm where it measures it, at once. Each
 * round cancels the goals and sends a hold by every route, because any one of them may be lost, and
 * a cancel does nothing once its goal has ended. A hold also queues behind whatever is still on its
 * way. Rounds go on until the controller has confirmed one.
 */
final class Freeze {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: real seconds between the first rounds. */
  private static final double ROUND_PERIOD = 0.05;

  /** Tuning: so many rounds go at that pace. It is also how often the topic alone is tried. */
  private static final int QUICK_ROUNDS = 6;

  /** Tuning: real seconds between later rounds, which are for a controller that comes back. */
  private static final double SLOW_PERIOD = 0.25;

  /** Tuning: real seconds after which it gives up, so as not to stop another node's motion. */
  private static final double MAX_LIFETIME = 30;

  /** In radians between two states: far more than a hold drifts, far less than a motion moves. */
  private static final double AT_REST = 1e-7;

  private final ControllerLink link;
  private final Clocks clocks;
  private final Command hold;
  private final long began;
  private final List<ControllerGoal> holds = new ArrayList<>();
  private int rounds;

  /** The rounds that were not sent while a controller that had been heard was silent. */
  private int hopefulRounds;

  private long lastRound;
  private @Nullable ControllerState seen;
  private boolean isReferenceMoving = true;

  /** Sends the first round. The arm is thought to be at {@code q}, though nothing rests on that. */
  Freeze(ControllerLink link, Clocks clocks, double[] q) {
    this.link = link;
    this.clocks = clocks;
    hold = Command.hold(link.jointNames(), q);
    began = clocks.steadyNow();
    round();
  }

  void step() {
    attempt(link::cancelNewlyAccepted);
    watchReference();
    if (!isConfirmed()) {
      roundIfDue();
    }
  }

  /** Goes on, for an arm that still moves, where nothing else can show that the holds were lost. */
  void insist() {
    if (link.path() == Route.TOPIC && isSilent()) {
      roundIfDue();
    }
  }

  /**
   * Whether the controller holds, as far as can be known. A reference at rest is not enough: the
   * controller may only be paused, and would go on with the motion later.
   */
  boolean isConfirmed() {
    boolean isDelivered =
        link.path() == Route.TOPIC
            ? hopefulRounds >= QUICK_ROUNDS
            : holds.stream().anyMatch(ControllerGoal::wasAccepted) || link.hasCanceledMotion();
    return isDelivered && (isSilent() || !isReferenceMoving);
  }

  /** Whether there is no more use in calling {@link #step}. */
  boolean isOver() {
    return (isConfirmed() && !link.awaitsAnswer()) || clocks.since(began) > MAX_LIFETIME;
  }

  private boolean isSilent() {
    return link.stateWithin(2 * ROUND_PERIOD) == null;
  }

  private void roundIfDue() {
    if (clocks.since(lastRound) >= (rounds < QUICK_ROUNDS ? ROUND_PERIOD : SLOW_PERIOD)) {
      round();
    }
  }

  private void round() {
    rounds++;
    hopefulRounds += isSilent() && link.stateWithin(MAX_LIFETIME) != null ? 0 : 1;
    lastRound = clocks.steadyNow();
    attempt(link::cancelAll);
    for (Route path : Route.values()) {
      attempt(
          () -> {
            ControllerGoal goal = link.isReachable(path) ? link.send(path, hold) : null;
            if (goal != null) {
              holds.add(goal);
            }
          });
    }
  }

  private void watchReference() {
    ControllerState state = link.stateWithin(clocks.since(began));
    if (state != null && (seen == null || state.stamp() > seen.stamp())) {
      isReferenceMoving =
          seen == null || JointSpace.distance(referenceOf(seen), referenceOf(state)) > AT_REST;
      seen = state;
    }
  }

  private double[] referenceOf(ControllerState state) {
    return Objects.requireNonNull(state.referenceOf(link.jointNames()));
  }

  /** One way that fails must not keep the others from being tried. */
  private static void attempt(Runnable sending) {
    try {
      sending.run();
    } catch (RuntimeException fault) {
      LOG.error("cannot tell the controller to hold: {}", fault.toString());
    }
  }
}
