package dev.cover.internal.ros.execution;

import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Never stranded: a client that follows the manual's order of requests, and the person whom it
 * calls. That person does only what the refusal says, and only if the truth bears it out.
 */
final class Attendant {
  private static final Set<ResultCode> PASSING =
      EnumSet.of(
          ResultCode.STALE,
          ResultCode.BUSY,
          ResultCode.CONTROLLER_FAILED,
          ResultCode.GRIPPER_FAILED);

  private static final int RETRIES = 3;

  /** Milliseconds in which every sensor is heard. */
  private static final int PAUSE = 250;

  /** Each call mends one thing: the hand, or one object. */
  private static final int MAX_CALLS = 4;

  private final SimulatedCell cell;
  private final Truth truth;
  private final Diary diary;
  private final double[] home;
  private final BiFunction<Ask, Boolean, Client.Answer> ask;
  private final IntConsumer wait;
  private boolean givesArrangement;
  private boolean hasEmptiedSpots;

  Attendant(
      SimulatedCell cell,
      double[] home,
      BiFunction<Ask, Boolean, Client.Answer> ask,
      IntConsumer wait) {
    this.cell = cell;
    this.home = home;
    this.ask = ask;
    this.wait = wait;
    truth = cell.truth;
    diary = cell.diary;
  }

  /** Ends with the job done or the arm at home. The {@link TruthJudge} checks that it truly is. */
  void recover(TruthJudge judge) {
    int calls = 0;
    for (int rounds = 0; ; rounds++) {
      wait.accept(PAUSE);
      int gripped = cell.hand.commandedAt;
      int sent = cell.commands.size();
      Client.Answer answer = null;
      for (Verb verb : List.of(Verb.RESUME, Verb.PUT_BACK, Verb.GO_HOME)) {
        answer = insist(verb);
        if (judge.isWrecked()) {
          return;
        }
        if (answer.code() == ResultCode.SOLVED || answer.code() == ResultCode.PARTIAL) {
          diary.events.add(calls == 0 ? Event.RECOVERED_ALONE : Event.RECOVERED_WITH_HELP);
          return;
        }
      }
      // Whatever has moved has changed the state, so the order begins again.
      if ((cell.hand.commandedAt != gripped || cell.commands.size() > sent) && rounds < MAX_CALLS) {
        continue;
      }
      diary.require(calls++ < MAX_CALLS && mend(answer), "stranded: " + answer.message());
    }
  }

  private Client.Answer insist(Verb verb) {
    Client.Answer answer = ask.apply(Ask.to(verb), givesArrangement);
    for (int i = 0; i < RETRIES && PASSING.contains(answer.code()); i++) {
      wait.accept(PAUSE << i);
      answer = ask.apply(Ask.to(verb), givesArrangement);
    }
    return answer;
  }

  /** Whether the refusal asks something of a person that truly needs one. If so, it is done. */
  private boolean mend(Client.Answer answer) {
    String refusal = answer.message();
    if (refusal.contains("~/clear_hand")) {
      if (!isHandInDoubt() && !isHeldAskew()) {
        return false;
      }
      diary.events.add(Event.CALLED_TO_HAND);
      cell.hand.clear();
      wait.accept(2 * PAUSE);
      diary.require(cell.node.clearHand().isEmpty(), "the hand could not be cleared");
      return true;
    }
    Thing moved =
        truth.cargo.stream()
            .filter(thing -> thing.place != null && thing.movedAt >= 0)
            .max(Comparator.comparingInt(thing -> thing.movedAt))
            .orElse(null);
    if (refusal.contains("take some away") && hasEmptiedSpots && moved != null) {
      // It was moved while the arm covered several, so no node can know which one has gone.
      diary.write(Event.CALLED_TO_OBJECT, "a person took away " + moved);
      moved.disturb(null, cell.now);
      return true;
    }
    if (refusal.contains("spots_emptied")
        && truth.cargo.stream().anyMatch(thing -> thing.movedAt >= 0)) {
      hasEmptiedSpots = true;
      // Someone has moved an object from a spot that is out of view, which no node can know.
      diary.write(Event.CALLED_TO_OBJECT, "a person emptied the spots");
      truth.cargo.stream()
          .filter(thing -> thing.isSetDown && thing.place != null)
          .forEach(thing -> thing.disturb(null, cell.now));
      cell.node.areSpotsEmptied = true;
      return true;
    }
    if (refusal.contains("give it as absent")
        && truth.cargo.stream().anyMatch(thing -> thing.place == null)
        && !givesArrangement) {
      givesArrangement = true;
      return true;
    }
    for (Thing thing : truth.things) {
      boolean wentUnseen =
          refusal.contains("may hide")
              && (diary.has(Event.SLIPPED) || diary.has(Event.SNATCHED))
              && (thing.knownAt == Faults.NEVER || !cell.mishaps.reportsFingers);
      if (refusal.contains(thing.kind.className())
          && thing.place != null
          && (answer.code() == ResultCode.STALE
              ? isUntraceable(thing)
              : wentUnseen || isInTheWay(thing))) {
        diary.write(Event.CALLED_TO_OBJECT, "a person took away " + thing);
        thing.disturb(null, cell.now);
        return true;
      }
    }
    return false;
  }

  /** Nothing tells how the fingers stand, or nothing tells how they hold what is between them. */
  private boolean isHandInDoubt() {
    boolean wasGripDisturbed = diary.has(Event.GRIPPER_FAULT) || diary.has(Event.KILLED);
    boolean isForgotten = diary.has(Event.DAMAGED_STATE) || diary.has(Event.GUIDED);
    return cell.mishaps.reportsFingers
        ? isForgotten && truth.opening != truth.job.opened()
        : isForgotten
            || wasGripDisturbed
            || diary.has(Event.SLIPPED)
            || diary.has(Event.CLEARED_HAND);
  }

  /** These grasps have the object on the tool's axis. */
  private boolean isHeldAskew() {
    if (truth.held == null) {
      return false;
    }
    Vector3D inHand = truth.tool(cell.arm).inverse().apply(truth.whereIs(truth.held, cell.arm));
    return Math.hypot(inHand.getX(), inHand.getY()) > truth.held.kind.tolerance();
  }

  /**
   * The camera says nothing of it, and it has fallen, or the node has had to let it out of mind.
   */
  private boolean isUntraceable(Thing thing) {
    boolean isAtHome = JointSpace.maxDifference(cell.arm, home) <= ControlJudge.AT_REST;
    return cell.now - thing.reportedAt > PAUSE
        && (isAtHome
            || Stream.of(Event.SLIPPED, Event.KILLED, Event.CLEARED_HAND).anyMatch(diary::has));
  }

  /** It may touch the arm, for all that a report can tell, or it takes the clearance at home. */
  private boolean isInTheWay(Thing thing) {
    double doubt = 2 * (thing.kind.tolerance() + truth.fetched.kind.tolerance());
    // A way out of the clearance is proved for one report, so noise stops it again and again.
    double stuck = doubt + (cell.mishaps.noise > 0 ? cell.clearance : 0);
    return truth.gapToArm(thing, thing.place, cell.arm, truth.opening) < stuck
        || truth.gapToArm(thing, thing.place, home, truth.opening) < doubt + cell.clearance;
  }
}
