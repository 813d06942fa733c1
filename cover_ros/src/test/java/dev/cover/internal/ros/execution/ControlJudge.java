package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Brake;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.Arrays;
import java.util.List;

/** Never a jump, always a stop: judges what the node does to the controller's reference. */
final class ControlJudge {
  /** Radians by which a command may move the reference away from the arm. */
  private static final double MAX_STEP = 1e-4;

  /** Radians between arm and reference at rest: the default goal_tolerance. */
  static final double AT_REST = 0.0101;

  /** Radians that a reference may go on from where it was when the arm halted. */
  private static final double MAX_GAIN = 0.1;

  /** Milliseconds for which it may then stay further off. */
  private static final int HALT_REACTION = 170;

  private final SimulatedCell cell;
  private final Faults faults;
  private final Diary diary;
  private final List<Client> clients;
  private double[] lastReference;
  private double[] lastVelocity;
  private double[] referenceAtHalt;
  private int leftBehindFor;
  private int commandsSeen;
  private int motions;
  private boolean hasFrozen;

  ControlJudge(SimulatedCell cell) {
    this.cell = cell;
    clients = cell.clients;
    faults = cell.faults;
    diary = cell.diary;
  }

  /** Judges the millisecond that has just passed, given where the arm was before it. */
  void check(double[] arm) {
    for (; commandsSeen < cell.commands.size(); commandsSeen++) {
      motions += SimulatedCell.isMotion(cell.commands.get(commandsSeen)) ? 1 : 0;
      hasFrozen |= cell.commands.get(commandsSeen).isHold();
    }
    if (cell.lastSwitch != null) {
      checkStep(cell.lastSwitch, arm);
    }
    checkAcceleration();
    checkHalt();
    for (Client client : clients) {
      checkCancel(client);
    }
  }

  /** In a healthy cell that is not frozen, the reference keeps the limits through every switch. */
  private void checkAcceleration() {
    double[] reference = cell.controller.reference;
    double[] velocity = new double[reference.length];
    // A later motion begins with a step to an arm that has yet to catch up.
    boolean isSmooth =
        faults.isHealthyUntil(cell.now)
            && faults.scaling == 1
            && (motions <= 1 || faults.armDelay == 0)
            && !hasFrozen
            && !diary.has(Event.GUIDED);
    for (int j = 0; isSmooth && lastReference != null && j < velocity.length; j++) {
      velocity[j] = (reference[j] - lastReference[j]) * 1000;
      double acceleration = lastVelocity == null ? 0 : (velocity[j] - lastVelocity[j]) * 1000;
      if (Math.abs(acceleration) > 1.001 * cell.robot.joints().get(j).maxAcceleration()) {
        require(false, "the reference accelerated at " + acceleration);
      }
    }
    lastVelocity = lastReference == null ? null : velocity;
    lastReference = reference;
  }

  /** Whatever else is wrong, a cancel has a brake or a hold sent at the next step. */
  private void checkCancel(Client client) {
    if (cell.now - 5 != Math.min(client.cancelAt, faults.shutdownAt)
        || !client.isPending()
        || cell.commands.size() == cell.commandsWhenGuided
        || (client.stage == null && clients.size() > 1)) {
      return;
    }
    Command last = cell.commands.getLast();
    double[][] points = last.trajectory().positions();
    boolean hasArrived =
        JointSpace.maxDifference(cell.controller.reference, points[points.length - 1]) <= AT_REST;
    require(!SimulatedCell.isMotion(last) || hasArrived, "a cancel was ignored");
  }

  /** A halted arm lunges if it recovers, so the reference must not stay away from it for long. */
  private void checkHalt() {
    if (cell.now < faults.haltAt || clients.size() > 1) {
      return;
    }
    double[] reference = cell.controller.reference;
    referenceAtHalt = referenceAtHalt == null ? reference : referenceAtHalt;
    if (JointSpace.maxDifference(reference, referenceAtHalt) > MAX_GAIN
        && JointSpace.maxDifference(reference, cell.arm) > MAX_GAIN) {
      leftBehindFor++;
    }
    require(
        leftBehindFor <= HALT_REACTION
            || !(faults.publishesState && faults.publishesFeedback)
            || !faults.isHeardUntil(cell.now),
        "the reference left a halted arm behind");
  }

  /** A lone plain motion in a healthy cell arrives, or brakes for a good reason. */
  void checkLoneMotion(Client client) {
    Client.Answer answer = client.answer();
    ResultCode code = answer.code();
    Thing obstacle = cell.truth.things.getFirst();
    int askedAt = Math.min(client.cancelAt, faults.shutdownAt);
    require(
        code == ResultCode.SOLVED
            || (code == ResultCode.CANCELED && askedAt != Faults.NEVER)
            || (code == ResultCode.PATH_BLOCKED && obstacle.place != null),
        "a healthy cell ended with " + code + ": " + answer.message());
    int stopAt = Math.min(askedAt, obstacle.place == null ? Faults.NEVER : obstacle.knownAt);
    boolean isUnderWay = stopAt > 1000 * cell.commands.getFirst().leadIn() / faults.scaling + 40;
    boolean couldBrake =
        faults.publishesState
            && !faults.splices
            && isUnderWay
            && faults.armDelay + (faults.publishesFeedback ? 0 : faults.jointStatePeriod) < 50
            && !answer.message().contains("contact");
    require(
        !(couldBrake && cell.wasHeldInMotion),
        "it froze where it could have braked: " + answer.message());
  }

  /**
   * Never a jump. No node can avoid one when a stamped command is later than its delivery time, or
   * the controller changes its pace unseen just before it comes. The step is then no more than the
   * motion could have covered in that time.
   */
  private void checkStep(SimulatedCell.Switch change, double[] arm) {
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
    double fastest =
        cell.robot.joints().stream().mapToDouble(Joint::maxVelocity).max().orElseThrow();
    require(
        step <= glide + fastest * blind / 1000, "the reference stepped " + step + " from the arm");
    diary.events.add(Event.EXCUSED_STEP);
  }

  /**
   * Always a stop: once the results are in, the reference rests where the arm is, and stays there
   * when a paused controller goes on. Only a result that says so may come before that.
   */
  void checkRest(List<String> messages, Runnable tick) {
    String last = messages.getLast();
    boolean isUnconfirmed =
        messages.stream()
            .anyMatch(
                text -> text.contains("did not confirm") || text.contains("not come to rest"));
    diary.note(isUnconfirmed, Event.EXCUSED_UNCONFIRMED_STOP);
    require(
        !isUnconfirmed || faults.silentAt <= cell.now || faults.lossRate + faults.lateRate > 0,
        "a controller that works was given up: " + last);
    // On the topic alone and with no state, nothing can tell the node that its holds were lost.
    boolean isMute = !faults.hasAction && !faults.publishesState;
    if (isMute && (faults.silentAt <= cell.now || faults.lateRate > 0)) {
      diary.events.add(Event.EXCUSED_UNCONFIRMED_STOP);
      return;
    }
    while (isUnconfirmed && cell.isSilent()) {
      tick.run();
    }
    for (int i = isUnconfirmed ? 3000 + 2 * faults.maxLateness : 0; i > 0; i--) {
      tick.run();
    }
    // On the topic alone, a paused controller looks like one that has had its holds.
    for (int i = !faults.hasAction && cell.controller.scaling == 0 ? faults.maxLateness : 0;
        i > 0;
        i--) {
      tick.run();
    }
    double[] reference = cell.controller.reference;
    cell.controller.scaling = faults.scaling;
    faults.rescaleAt = Math.min(faults.rescaleAt, cell.now);
    for (int i = 300 + faults.maxLateness; i > 0; i--) {
      tick.run();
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

  private void require(boolean holds, String otherwise) {
    diary.require(holds, otherwise);
  }
}
