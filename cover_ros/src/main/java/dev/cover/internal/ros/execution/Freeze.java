package dev.cover.internal.ros.execution;

import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.execution.Controller.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The stop of last resort: has the controller hold the arm where it measures it, at once. It goes
 * in rounds until the controller has confirmed that, because any message may be lost.
 *
 * <p>A cancel is the best way, and may be repeated at will. But it does nothing once its goal has
 * ended, and a brake on the topic may come after it. Those cases need a hold.
 *
 * <p>Holds are sent sparingly. On an effort interface, a glide begins with the torque that was last
 * commanded. A hold keeps that torque, and a second one adds to it while the arm moves. So a hold
 * that is a goal is canceled at once, and one on the topic is followed by an anchor.
 */
public final class Freeze {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: real seconds between the first rounds. */
  private static final double ROUND_PERIOD = 0.05;

  /** Tuning: real seconds after which a hold is canceled, though no answer says that it came. */
  private static final double HOLD_TIME = 0.015;

  /** Tuning: so many rounds go at that pace. It is also how often the topic alone is tried. */
  private static final int QUICK_ROUNDS = 6;

  /** Tuning: real seconds in which a round shows in the reference of a controller that is heard. */
  private static final double REACTION_TIME = 0.095;

  /** Tuning: real seconds in which such a controller confirms a cancel. */
  private static final double CANCEL_TIME = 0.5;

  /** Tuning: real seconds between later rounds, which are for a controller that comes back. */
  private static final double SLOW_PERIOD = 0.25;

  /** Tuning: real seconds after which it gives up, so as not to stop another node's motion. */
  private static final double MAX_LIFETIME = 30;

  /** In radians between two states: far more than a hold drifts, far less than a motion moves. */
  private static final double AT_REST = 1e-7;

  /** Tuning: an anchor is sent in so many steps, since nothing shows whether it arrived. */
  private static final int ANCHOR_COPIES = 4;

  /** Tuning: radians between the reference and the arm within which a hold may be in force. */
  private static final double MAX_HELD_GAP = 0.01;

  /**
   * Tuning: real seconds for which a wider gap means that the holds are still on their way. After
   * that, the controller is taken for one that holds its last command, and not the arm.
   */
  private static final double MAX_HOLD_DELAY = 1;

  private enum State {
    HOLDING,
    ANCHORING,
    CONFIRMED
  }

  private final ControllerLink link;
  private final Clocks clocks;
  private final Supplier<double[]> arm;
  private final Command hold;
  private final long began;
  private final double brakeLifetime;
  private final List<ControllerGoal> holds = new ArrayList<>();
  private final Standstill standstill;
  private final boolean hadGoalToCancel;
  private State state = State.HOLDING;
  private int rounds;

  /** The rounds that were not sent while a controller that had been heard was silent. */
  private int hopefulRounds;

  private int anchors;
  private long lastSent;
  private long heldAt;
  private long lastSilence;
  private boolean hasHeldByTopic;
  private @Nullable ControllerState seen;
  private boolean isReferenceMoving = true;

  /**
   * Sends the first round.
   *
   * @param arm where it is thought to be. If that is false, the freeze only takes longer
   * @param brakeLifetime seconds for which the controller would still accept a brake that is late
   */
  Freeze(ControllerLink link, Clocks clocks, Supplier<double[]> arm, double brakeLifetime) {
    this.arm = arm;
    this.link = link;
    this.clocks = clocks;
    this.brakeLifetime = brakeLifetime;
    hold = Command.hold(link.jointNames(), arm.get());
    began = clocks.steadyNow();
    lastSilence = began;
    standstill = new Standstill(arm.get(), began);
    hadGoalToCancel = link.hasMotionToCancel();
    round();
  }

  void step() {
    if (link.brakeInFlight() == null) {
      boolean hasHoldCome = clocks.since(heldAt) >= HOLD_TIME;
      // A cancel also ends a hold on the topic, but only if it comes second.
      if (hasHoldCome || !hasHeldByTopic) {
        attempt(link::cancelNewlyAccepted);
      }
      if (hasHoldCome) {
        attempt(link::cancelUnansweredHold);
      }
    }
    watchReference();
    lastSilence = isSilent() ? clocks.steadyNow() : lastSilence;
    if (state == State.HOLDING) {
      stepHolding();
    }
    if (state == State.ANCHORING) {
      stepAnchoring();
    }
  }

  /** Goes on, for an arm that still moves, where nothing else can show that the holds were lost. */
  void insist() {
    if (link.route() == Route.TOPIC && isSilent()) {
      roundIfDue();
    }
  }

  /** Whether the controller holds, as far as can be known. */
  boolean isConfirmed() {
    return state == State.CONFIRMED;
  }

  /** Whether there is no more use in calling {@link #step}. */
  boolean isOver() {
    return (isConfirmed() && !link.awaitsAnswer()) || clocks.since(began) > MAX_LIFETIME;
  }

  /** A reference at rest is not enough: the controller may only be paused, and go on later. */
  private void stepHolding() {
    boolean isSilent = isSilent();
    boolean cannotAnchor = isSilent && hasHeldByTopic && link.route() == Route.ACTION;

    // An anchor to a reference that no hold has reached would draw it away from the arm again.
    boolean isOnItsWay =
        hasHeldByTopic && isReferenceAway() && clocks.since(lastSilence) < MAX_HOLD_DELAY;
    if (!isDelivered() || isOnItsWay || cannotAnchor || (!isSilent && isReferenceMoving)) {
      roundIfDue();
    } else if (clocks.since(began) >= brakeLifetime) {
      if (!hasHeldByTopic || isSilent) {
        state = State.CONFIRMED;
      } else if (mayRepeatGlides()) {
        state = State.ANCHORING;
      }
    }
  }

  private void stepAnchoring() {
    if (anchors < ANCHOR_COPIES) {
      // Every copy has the same target, from before the first began its glide.
      ControllerState rest = Objects.requireNonNull(seen);
      Command anchor =
          Command.anchor(link.jointNames(), referenceOf(rest), rest.stamp())
              .withEffortsFor(link.arm());
      attempt(() -> link.send(Route.TOPIC, anchor));
      anchors++;
      lastSent = clocks.steadyNow();
    } else if (clocks.since(lastSent) >= Command.ANCHOR_LEAD_IN) {
      state = State.CONFIRMED;
    }
  }

  private boolean isDelivered() {
    if (link.route() == Route.TOPIC) {
      return hopefulRounds >= QUICK_ROUNDS;
    }
    List<ControllerGoal> accepted = holds.stream().filter(ControllerGoal::wasAccepted).toList();
    return accepted.isEmpty()
        ? hadGoalToCancel && link.hasCanceledMotion()
        : accepted.getLast().state() != ControllerGoal.State.ACTIVE;
  }

  private boolean isReferenceAway() {
    if (seen == null) {
      return false;
    }
    double[] reference = referenceOf(seen);
    double[] q = armIn(seen);
    return JointSpace.maxDifference(reference, Turns.near(link.arm().robot(), q, reference))
        > MAX_HELD_GAP;
  }

  private boolean isSilent() {
    return link.stateWithin(2 * ROUND_PERIOD) == null;
  }

  private boolean isStill() {
    return !isSilent() && standstill.isStill();
  }

  /** Their torques add up only while the arm moves. One that never stands is not waited for. */
  private boolean mayRepeatGlides() {
    return isStill() || clocks.since(began) > MAX_HOLD_DELAY;
  }

  private void roundIfDue() {
    boolean seemsHeld = link.route() == Route.TOPIC && !isSilent() && !isReferenceMoving;
    boolean hasJustComeBack = !isSilent() && clocks.since(lastSilence) < REACTION_TIME;
    boolean isQuick = rounds < QUICK_ROUNDS || hasJustComeBack;
    if (clocks.since(lastSent) >= (isQuick ? ROUND_PERIOD : SLOW_PERIOD)
        && (!seemsHeld || mayRepeatGlides())) {
      round();
    }
  }

  private void round() {
    rounds++;
    hopefulRounds += link.hasSpokenWithin(2 * ROUND_PERIOD) || !hasBeenHeard() ? 1 : 0;
    lastSent = clocks.steadyNow();
    Route onlyRoute = link.brakeInFlight();
    if (onlyRoute != null) {
      sendHold(onlyRoute);
      return;
    }
    // A brake that is late would undo a cancel, and only a hold on the topic comes after it.
    if (rounds == 1 && brakeLifetime > 0 && link.hasBrakedByTopic()) {
      sendHold(Route.TOPIC);
      return;
    }
    attempt(link::cancelAll);
    boolean isUnheeded = clocks.since(lastSilence) > REACTION_TIME && isReferenceMoving;
    // A controller that splices glides from its reference, so only a cancel holds it at the arm.
    if (link.route() == Route.TOPIC || (isUnheeded && !link.splices())) {
      sendHold(Route.TOPIC);
    } else if ((isUnheeded || !mayCancelSuffice()) && !mayHoldBeInForce()) {
      sendHold(Route.ACTION);
    }
  }

  /** One that has fallen silent may only be stalled, and will then take all that has queued. */
  private boolean mayCancelSuffice() {
    return link.hasMotionToCancel()
        && clocks.since(hasBeenHeard() ? lastSilence : began) < CANCEL_TIME;
  }

  private boolean mayHoldBeInForce() {
    return !holds.isEmpty()
        && switch (holds.getLast().state()) {
          case ACTIVE -> true;
          case PENDING -> !isStill() && clocks.since(heldAt) < MAX_HOLD_DELAY;
          default -> false;
        };
  }

  private boolean hasBeenHeard() {
    return link.stateWithin(MAX_LIFETIME) != null;
  }

  private void sendHold(Route route) {
    heldAt = clocks.steadyNow();
    // Where no anchor can be sent, the cancel of this goal ends an earlier hold on the topic.
    hasHeldByTopic = route == Route.TOPIC || (hasHeldByTopic && !isSilent());
    attempt(() -> Optional.ofNullable(link.send(route, hold)).ifPresent(holds::add));
  }

  private void watchReference() {
    ControllerState newest = link.stateWithin(clocks.since(began));
    if (state == State.HOLDING
        && newest != null
        && (seen == null || newest.stamp() > seen.stamp())) {
      isReferenceMoving =
          seen == null || JointSpace.distance(referenceOf(seen), referenceOf(newest)) > AT_REST;
      seen = newest;
      standstill.update(armIn(newest), newest.heard(), referenceOf(newest));
    }
  }

  private double[] armIn(ControllerState message) {
    return Objects.requireNonNullElseGet(message.feedbackOf(link.jointNames()), arm);
  }

  private double[] referenceOf(ControllerState message) {
    return Objects.requireNonNull(message.referenceOf(link.jointNames()));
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
