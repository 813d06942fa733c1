package dev.cover.internal.ros.execution;

import static dev.cover.internal.ros.execution.Faults.NEVER;

import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.execution.Ask.Verb;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.scene.PickAndPlace.Spot;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Never a guess, and one belief: judges the node by where things really are. It is let off only for
 * what it was not told, or was told too late.
 */
final class TruthJudge {
  /** Milliseconds in which the node sends a stop: two of its steps. */
  private static final int NOTICE = 10;

  /** Milliseconds from a report to a freeze, in a healthy cell: two steps and two messages. */
  private static final int REACTION = 25;

  /** The same with lost messages: the brake_timeout, and a round for each loss in a row. */
  private static final int SLOW_REACTION = 400;

  /** Milliseconds in which a resting node writes down what it has heard. */
  private static final int KEEPING = 510;

  /** Milliseconds from a kill until the next node has seen the arm move, and has frozen it. */
  private static final int RESTARTING = 700;

  /** Time constants after a hold within which the arm has gone as far as it will. */
  private static final int OVERSHOOT = 3;

  /** Metres before the approach within which the node may take the object to be hidden. */
  private static final double BEFORE_APPROACH = 0.01;

  private final SimulatedCell cell;
  private final Truth truth;
  private final SimulatedHand hand;
  private final Diary diary;
  private final List<Client> clients;
  private final double[] home;
  private double[] lastReference;

  /** Where the object stood when the last pick and place began. */
  private Vector3D origin;

  private Client lastStart;

  /** Where it was last said to be bound. A new plan for the return alone does not say. */
  private double[] spot;

  /** After a contact that was excused, things are no longer where the simulation has them. */
  private boolean isWrecked;

  private int killedAt = Integer.MIN_VALUE;
  private int answeredAt;

  /** From when a cycle sets out until the arm next arrives, the hand may hide its object. */
  private boolean isInCycle;

  TruthJudge(SimulatedCell cell, double[] home) {
    this.cell = cell;
    clients = cell.clients;
    this.home = home;
    truth = cell.truth;
    hand = cell.hand;
    diary = cell.diary;
    lastReference = cell.controller.reference;
    hand.onCommand = this::checkCommand;
  }

  boolean isWrecked() {
    return isWrecked;
  }

  /** The next node knows only what the last one had the time to keep, and what it is told. */
  void noteKill(boolean isStateDamaged) {
    killedAt = cell.now;
    spot = null;
    hand.reportedAt = truth.held == null || isStateDamaged ? NEVER : hand.reportedAt;
    boolean hasRested = owner() == null && cell.now - answeredAt > KEEPING;
    int keptAt =
        hasRested || cell.lastMotion == null
            ? cell.now - KEEPING
            : Math.min(cell.lastMotion.sent(), cell.now - KEEPING);
    for (Thing thing : truth.things) {
      thing.knownAt = isStateDamaged || thing.knownAt > keptAt ? NEVER : thing.knownAt;
    }
  }

  /** Judges the millisecond that has just passed. */
  void check() {
    Truth.Touch touch = isWrecked || cell.now % 2 != 0 ? null : truth.touch(cell.arm);
    if (touch != null) {
      checkTouch(touch);
    }
    if (cell.now % NOTICE == 0 && cell.isDriven()) {
      checkKnowledge();
    }
    boolean isGripping = hand.isBusy() && cell.now > hand.commandedAt + cell.faults.latency + 1;
    if (isGripping && cell.faults.isHealthyUntil(cell.now) && !diary.has(Event.GRIPPER_LATE)) {
      diary.require(
          JointSpace.maxDifference(lastReference, cell.controller.reference) < 1e-6,
          "the arm moved with the fingers");
    }
    lastReference = cell.controller.reference;
  }

  private void checkTouch(Truth.Touch touch) {
    int knownAt = Math.max(knownAt(touch.carried()), knownAt(touch.struck()));
    if (knownAt == NEVER) {
      diary.write(Event.EXCUSED_UNREPORTED_CONTACT, touch.description());
    } else {
      // Fingers cannot be stopped, and a motion only after a while.
      boolean isClosing = touch.isFinger() && hand.isMoving() && hand.commandedAt <= knownAt;
      boolean wasUnderWay = cell.lastMotion != null && cell.lastMotion.sent() <= knownAt;
      boolean isUnwatched =
          wasUnderWay
              && cell.lastMotion.sent() <= killedAt
              && (cell.now <= killedAt + RESTARTING
                  || diary.has(Event.DAMAGED_STATE)
                  || isNearEnd());
      diary.require(
          isClosing || (wasUnderWay && (cell.now <= couldStop(knownAt) || isUnwatched)),
          touch.description() + (knownAt < 0 ? "" : ", which was known at " + knownAt + " ms"));
      diary.write(Event.EXCUSED_LATE_CONTACT, touch.description());
    }
    isWrecked = true;
  }

  /** Reports of an object that is thought to be in the hand count once the fingers deny that. */
  private int knownAt(Thing thing) {
    if (thing == null) {
      return Integer.MIN_VALUE;
    }
    if (thing.fellUnnoticed && cell.mishaps.afterSlip != Mishaps.Hiding.NONE) {
      return NEVER;
    }
    boolean isLost = thing.equals(truth.fetched) && hand.lostAt != NEVER;
    return isLost ? Math.max(thing.knownAt, hand.lossKnownAt) : thing.knownAt;
  }

  private long couldStop(long heard) {
    Faults faults = cell.faults;
    int reaction =
        faults.isHealthyUntil(cell.now) ? REACTION : SLOW_REACTION + 2 * faults.maxLateness;
    long couldStop = heard + reaction;
    if (faults.silentAt <= couldStop) {
      couldStop = Math.max(couldStop, faults.silentAt + faults.silentFor + 1500);
    }
    return couldStop + (long) OVERSHOOT * cell.mishaps.settling;
  }

  /** A motion goes on only while all that it rests on is fresh, and the hand is as it was. */
  private void checkKnowledge() {
    Client owner = owner();
    if (owner == null) {
      return;
    }
    isInCycle |= owner.ask.verb().picksAndPlaces();
    if (owner.ask.verb() == Verb.START && !owner.equals(lastStart)) {
      lastStart = owner;
      origin = truth.fetched.place;
    }
    double[][] points = cell.lastMotion.command().trajectory().positions();
    double[] end = points[points.length - 1];
    if (JointSpace.maxDifference(cell.controller.reference, end) <= ControlJudge.AT_REST) {
      return;
    }
    for (Thing thing : truth.things) {
      if (isStale(thing.reportedAt, cell.settings.maxPoseAge()) && mustBeSeen(thing, owner, end)) {
        diary.require(
            false,
            "the arm moved with a stale pose of "
                + thing
                + ", towards "
                + Thing.text(truth.tool(end).apply(Vector3D.ZERO)));
      }
    }
    if (owner.stage.equals("carry")) {
      diary.note(!cell.mishaps.reportsFingers, Event.CARRIED_WITHOUT_FINGER_STATES);
      diary.note(
          cell.mishaps.reportsFingers && !cell.areFingersReported(),
          Event.FINGERS_STOPPED_IN_CARRY);
      diary.require(
          hand.reportedAt == NEVER
              || hand.lossKnownAt != NEVER
              || !isStale(hand.reportedAt, cell.settings.maxJointStateAge()),
          "the carry went on with stale fingers");
      boolean mayKnow =
          owner.ask.verb() == Verb.PUT_BACK && cell.lastMotion.sent() >= hand.lossKnownAt;
      diary.require(cell.now - NOTICE <= hand.lossKnownAt || mayKnow, "a drop was not noticed");
    }
  }

  private boolean isStale(int measured, double maxAge) {
    return Math.min(cell.now, cell.faults.clockStopsAt) - measured > 1000 * maxAge + NOTICE;
  }

  /** The hand hides its own object, and a spot may be out of view. */
  private boolean mustBeSeen(Thing thing, Client owner, double[] end) {
    if (owner.gaveArrangement && thing.heardAt <= owner.askedAt) {
      return false;
    }
    if (!truth.cargo.contains(thing)) {
      return true;
    }
    if (truth.isJob && !owner.ask.verb().picksAndPlaces()) {
      return !isInCycle
          && truth.held == null
          && truth.cargo.stream().noneMatch(one -> one.isSetDown)
          && hand.lostAt == NEVER;
    }
    if (!owner.ask.verb().picksAndPlaces()) {
      return !isInCycle && truth.held == null && !thing.isSetDown && hand.lostAt == NEVER;
    }
    if (owner.ask.verb() == Verb.PUT_BACK
        || owner.ask.verb() == Verb.GO_HOME
        || !owner.stage.equals("reach")) {
      return false;
    }
    Vector3D grasp = truth.tool(end).apply(Vector3D.ZERO);
    Vector3D tool = truth.tool(cell.controller.reference).apply(Vector3D.ZERO);
    return tool.distance(grasp) > truth.job.pick().alongTool() + BEFORE_APPROACH;
  }

  /** The client whose request the arm is carrying out, or null. */
  private Client owner() {
    for (Client client : clients) {
      if (client.isPending() && client.stage != null) {
        return client;
      }
    }
    return null;
  }

  private void checkCommand(Gripper.Command command) {
    Client owner = owner();
    diary.require(
        owner == null || cell.now < owner.cancelAt, "the fingers were sent off after a stop");
    diary.require(owner == null || owner.ask.verb() != Verb.GO_HOME, "GO_HOME moved the fingers");
    Thing object = truth.fetched;
    if (command.isGrasp() && truth.held == null && !isWrecked) {
      diary.require(
          hand.isBetweenFingers(object)
              || knownAt(object) >= cell.now
              || object.place == null
              || !cell.faults.isHealthyUntil(cell.now),
          "the fingers closed beside " + object);
    }
  }

  /** Judges a result as it comes. */
  void checkAnswer(Client client) {
    Client.Answer answer = client.answer();
    Verb verb = client.ask.verb();
    answeredAt = client.stage == null ? answeredAt : cell.now;
    spot = answer.placed() == null || !client.ask.execute() ? spot : answer.placed();
    diary.require(!answer.message().contains("internal fault"), answer.message());
    diary.require(!answer.message().contains("could not watch"), answer.message());
    if (!client.ask.execute()) {
      return;
    }
    if (truth.job != null) {
      checkHolding(answer.isHolding());
    }
    if (answer.code() == ResultCode.SOLVED || answer.code() == ResultCode.PARTIAL) {
      double[] goal =
          verb.picksAndPlaces()
              ? home
              : Trajectories.position(answer.path(), answer.path().duration());
      double error = JointSpace.maxDifference(cell.arm, goal);
      diary.require(
          error <= ControlJudge.AT_REST, "it was said to have arrived " + error + " from the goal");
      diary.events.add(Event.ARRIVED);
      isInCycle = false;
      diary.note(client.ask.maySearch(), Event.MOVED_FROM_SCRATCH);
      diary.note(verb == Verb.GO_HOME && truth.held != null, Event.WENT_HOME_HOLDING);
      if (verb.picksAndPlaces() && verb != Verb.GO_HOME && !isWrecked) {
        checkSuccess(verb, answer);
      }
    }
  }

  private void checkHolding(boolean isSaidToHold) {
    boolean hasForgotten = diary.has(Event.DAMAGED_STATE);
    // A grasp that was forgotten can be known only from the next state of the fingers.
    boolean isUnheard = hasForgotten && hand.reportedAt < hand.heldAt;
    diary.require(isSaidToHold || truth.held == null || isUnheard, "the hand was said to be empty");
    boolean isKnownLost = hand.emptyKnownAt < cell.now - NOTICE && hand.commandedAt < hand.lostAt;
    diary.require(
        !(isSaidToHold && isKnownLost) || hasForgotten || cell.faults.clockStopsAt <= cell.now,
        "the hand was said to hold what it had lost");
  }

  private void checkSuccess(Verb verb, Client.Answer answer) {
    diary.require(
        truth.held == null && !answer.isHolding() && truth.opening == truth.job.opened(),
        "it succeeded with the hand closed");
    if (truth.isJob) {
      checkJob(verb, answer);
      return;
    }
    Thing object = truth.fetched;
    double near = SimulatedHand.THERE + cell.mishaps.noise * object.kind.tolerance();
    boolean isUndisturbed = object.movedAt < 0 && !diary.has(Event.CLEARED_HAND);
    if (verb == Verb.PUT_BACK) {
      diary.require(
          !isUndisturbed || origin == null || object.place.distance(origin) < near,
          "it put back " + object);
      diary.note(hand.setDownAt != null, Event.PUT_BACK);
    } else if (hand.isLossMasked) {
      diary.events.add(Event.EXCUSED_UNREPORTED_DROP);
    } else {

      double allowed = isUndisturbed ? near : SimulatedHand.THERE + 2 * object.kind.tolerance();
      diary.require(
          hand.setDownAt != null && spots().anyMatch(at -> hand.setDownAt.distance(at) < allowed),
          "it was said to have placed " + object);
      diary.events.add(Event.PLACED);
      diary.note(verb == Verb.RESUME, Event.RESUMED);
    }
  }

  /**
   * A job that is said to be done leaves nothing waiting that the camera has shown, or no free
   * spot.
   */
  private void checkJob(Verb verb, Client.Answer answer) {
    if (verb == Verb.PUT_BACK || answer.code() != ResultCode.SOLVED) {
      diary.note(verb == Verb.PUT_BACK && hand.setDownAt != null, Event.PUT_BACK);
      return;
    }
    for (Thing thing : truth.cargo) {
      boolean isOnSpot =
          thing.place != null
              && truth.job.spots().stream()
                  .anyMatch(
                      at ->
                          thing.place.distance(Vector3D.of(at.xyz()))
                              < SimulatedHand.THERE + 2 * thing.kind.tolerance());
      boolean isDisturbed =
          thing.movedAt >= 0
              && (thing.isSetDown || thing.knownAt >= cell.now - NOTICE || thing.hasFallen);
      diary.require(
          thing.place == null || isOnSpot || isDisturbed,
          "the job was said to be done, with " + thing);
      diary.note(isOnSpot, Event.PLACED);
    }
    diary.note(verb == Verb.RESUME, Event.RESUMED);
  }

  /** Any will do for a client that was never told which. */
  private Stream<Vector3D> spots() {
    Stream<double[]> allowed =
        spot == null ? truth.job.spots().stream().map(Spot::xyz) : Stream.of(spot);
    return allowed.map(at -> Vector3D.of(at[0], at[1], at[2]));
  }

  /** The manual lets a move that has outlived its node finish its last 10 cm. */
  private boolean isNearEnd() {
    double[][] points = cell.lastMotion.command().trajectory().positions();
    Vector3D end = truth.tool(points[points.length - 1]).apply(Vector3D.ZERO);
    return truth.tool(cell.arm).apply(Vector3D.ZERO).distance(end) < 0.1;
  }
}
