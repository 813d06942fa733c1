package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Brake;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A run in a simulated cell, and the checks of what must hold in any. */
abstract class CheckedRun {
  /** What a run met, so that the test can tell that the hard cases do occur. */
  enum Event {
    ARRIVED,
    BRAKED,
    FROZE,
    STOPPED_FOR_OBSTACLE,
    UNAVOIDABLE_CONTACT,
    UNAVOIDABLE_STEP,
    UNCONFIRMED
  }

  /** Metres. The gap between two shapes that overlap is zero only up to rounding. */
  static final double CONTACT = 1e-6;

  /** Radians by which a command may move the reference away from the arm. */
  private static final double MAX_STEP = 1e-4;

  /** Radians between arm and reference at rest: the default goal_tolerance. */
  static final double AT_REST = 0.0101;

  /** Milliseconds from a report to a freeze, in a healthy cell: two steps and two messages. */
  static final int REACTION = 25;

  /** The same with lost messages: the brake_timeout, and a round for each loss in a row. */
  static final int SLOW_REACTION = 400;

  final Set<Event> events = EnumSet.noneOf(Event.class);
  Faults faults;
  SimulatedCell cell;

  /** Throws an {@link AssertionError} at the first violation. */
  abstract void play();

  /** Advances the cell by a millisecond, with the run's own events and checks. */
  abstract void tick();

  /**
   * Never a jump. No node can avoid one when a stamped command is later than its delivery time, or
   * the controller changes its pace unseen just before it comes. The step is then no more than the
   * motion could have covered in that time.
   */
  void checkStep(SimulatedCell.Switch change, double[] arm, Robot robot) {
    double step =
        JointSpace.maxDifference(cell.controller.reference, arm)
            - JointSpace.maxDifference(change.without(), arm);
    if (step <= MAX_STEP) {
      return;
    }
    Command command = change.command();
    require(command.stamp() != 0, "a command with no stamp made a step of " + step);
    // The states that are sent before the first request may all be lost or late.
    boolean isFirst = command.equals(cell.commands.getFirst());
    require(
        command.leadIn() == 0 || command.isHold() || !faults.publishesState || isFirst,
        "a motion was stamped needlessly, and made a step of " + step);
    int transit = cell.now - change.sent();
    int allowed = (int) (1000 * (command.leadIn() > 0 ? command.leadIn() : Brake.DELIVERY_TIME));
    // A late brake may find the arm frozen where it was when the brake was sent.
    boolean isAfterHold = cell.commands.getLast().isHold();
    int lateness = isAfterHold ? transit + faults.armDelay : transit - allowed;
    int blind = transit > allowed ? lateness : 0;
    // A motion that comes after its lead-in has no time left to glide to its start.
    boolean skipsGlide = transit >= allowed && command.leadIn() > 0 && !command.isHold();
    double glide =
        skipsGlide ? JointSpace.maxDifference(arm, command.trajectory().positions()[0]) : 0;
    // A sighting is at most half the brake_timeout old, and its rate rests on the one before it.
    int lastKnown = change.sent() - 50 - Math.max(faults.statePeriod, faults.jointStatePeriod);
    int deactivatedAt = faults.isDeactivated ? faults.silentAt : Faults.NEVER;
    int[] changes = {faults.holdAt, faults.abortAt, faults.rescaleAt, deactivatedAt};
    for (int event : changes) {
      boolean isUnseen =
          event >= (faults.lossRate + faults.lateRate > 0 ? lastKnown - 600 : lastKnown);
      blind = isUnseen && event <= cell.now ? Math.max(blind, transit + 50) : blind;
    }
    // Without the reference, the arm vouches for the place only to within some milliseconds.
    boolean isOffClock = Arrays.stream(changes).anyMatch(event -> event <= cell.now);
    if (!faults.publishesState && isOffClock) {
      blind = Math.max(blind, transit + 50 + faults.armDelay);
    }
    // A scaling that is not reported is taken for 1 if it is within 5 % of that.
    if (!faults.reportsScaling && cell.controller.scaling != 1) {
      blind = Math.max(blind, 1 + (transit + 50) / 20);
    }
    double fastest = robot.joints().stream().mapToDouble(Joint::maxVelocity).max().orElseThrow();
    require(
        step <= glide + fastest * blind / 1000, "the reference stepped " + step + " from the arm");
    events.add(Event.UNAVOIDABLE_STEP);
  }

  /** An obstacle may be touched only if no stop could have come in time. */
  void checkContact() {
    int reaction =
        faults.isHealthyUntil(cell.now) ? REACTION : SLOW_REACTION + 2 * faults.maxLateness;
    int heard = cell.obstacleHeard;
    int couldStop = heard == Faults.NEVER ? heard : heard + reaction;
    if (faults.silentAt <= couldStop && heard != Faults.NEVER) {
      couldStop = Math.max(couldStop, faults.silentAt + faults.silentFor + 1500);
    }
    require(cell.now <= couldStop, "the arm touched an obstacle that was reported at " + heard);
    events.add(Event.UNAVOIDABLE_CONTACT);
  }

  /**
   * Always a stop: once the results are in, the reference rests where the arm is, and stays there
   * when a paused controller goes on. Only a result that says so may come before that.
   */
  void checkRest(List<String> messages) {
    String last = messages.getLast();
    boolean isUnconfirmed =
        messages.stream()
            .anyMatch(
                text -> text.contains("did not confirm") || text.contains("not come to rest"));
    note(isUnconfirmed, Event.UNCONFIRMED);
    require(
        !isUnconfirmed || faults.silentAt <= cell.now || faults.lossRate + faults.lateRate > 0,
        "a controller that works was given up: " + last);
    // On the topic alone and with no state, nothing can tell the node that its holds were lost.
    boolean isMute = !faults.hasAction && !faults.publishesState;
    if (isMute && (faults.silentAt <= cell.now || faults.lateRate > 0)) {
      events.add(Event.UNCONFIRMED);
      return;
    }
    while (isUnconfirmed && cell.isSilent()) {
      tick();
    }
    for (int i = isUnconfirmed ? 3000 + 2 * faults.maxLateness : 0; i > 0; i--) {
      tick();
    }
    // On the topic alone, a paused controller looks like one that has had its holds.
    for (int i = !faults.hasAction && cell.controller.scaling == 0 ? faults.maxLateness : 0;
        i > 0;
        i--) {
      tick();
    }
    double[] reference = cell.controller.reference;
    cell.controller.scaling = faults.scaling;
    faults.rescaleAt = Math.min(faults.rescaleAt, cell.now);
    for (int i = 300 + faults.maxLateness; i > 0; i--) {
      tick();
    }
    double moved = JointSpace.maxDifference(cell.controller.reference, reference);
    require(moved <= AT_REST, "the reference moved " + moved + " after " + last);
    // A hold keeps the torque that was commanded when it came. With no state, nothing can end it.
    Command playing = cell.controller.playing;
    boolean keepsTorque = playing != null && playing.isHold() && playing.stamp() == 0;
    require(
        !keepsTorque
            || isMute
            || faults.lateRate + faults.lossRate > 0
            || faults.silentAt <= cell.now,
        "a hold was the last command");
    double apart = JointSpace.maxDifference(cell.controller.reference, cell.arm);
    require(apart <= AT_REST, "the reference rests " + apart + " from the arm: " + last);
  }

  void note(boolean happened, Event event) {
    if (happened) {
      events.add(event);
    }
  }

  void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError("at " + cell.now + " ms " + otherwise + "; " + faults);
    }
  }
}
