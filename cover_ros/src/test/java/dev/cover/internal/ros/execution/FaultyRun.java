package dev.cover.internal.ros.execution;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.execution.MotionRequest.Mode;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;

/** One random motion in a cell with random faults, and the checks of what must hold in any. */
final class FaultyRun {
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
  private static final double AT_REST = 0.0101;

  /** Milliseconds from a report to a freeze, in a healthy cell: two steps and two messages. */
  private static final int REACTION = 25;

  /** The same with lost messages: the brake_timeout, and a round for each loss in a row. */
  private static final int SLOW_REACTION = 400;

  /** Radians that a reference may go on from where it was when the arm halted. */
  private static final double MAX_GAIN = 0.1;

  /** Milliseconds for which it may then stay further off. */
  private static final int HALT_REACTION = 170;

  final Set<Event> events = EnumSet.noneOf(Event.class);
  private final SplittableRandom random;
  private final TaskPlanner task;
  private final PlannedTrajectory plannedTrajectory;
  private final Faults faults;
  private final SimulatedCell cell;
  private final List<Client> clients = new ArrayList<>();
  private final int duration;
  private final CollisionChecker checker;
  private PlacedObstacle obstacle;
  private double[] lastReference;
  private double[] lastVelocity;
  private double[] referenceAtHalt;
  private int leftBehindFor;
  private boolean hasReachedGoal;

  private final class Client implements RequestCallback {
    final List<MotionResult> results = new ArrayList<>();
    int cancelAt = Faults.NEVER;

    @Override
    public void finished(MotionResult result) {
      results.add(result);
      if (result.code() == ResultCode.SOLVED) {
        double error = JointSpace.maxDifference(cell.arm, goalOf(result.plannedTrajectory()));
        require(error <= AT_REST, "it was said to have arrived " + error + " from the goal");
      }
    }

    @Override
    public boolean isCanceled() {
      return cell.now >= cancelAt;
    }
  }

  FaultyRun(LoadedRoadmap roadmap, long seed) {
    random = new SplittableRandom(seed);
    task = roadmap.tasks().get(random.nextInt(roadmap.tasks().size()));
    plannedTrajectory = task.plannedTrajectories().getFirst();
    double speed = random.nextBoolean() ? 1 : random.nextDouble(0.25, 1);
    duration = (int) (1000 * plannedTrajectory.trajectory().duration() / speed) + 300;
    faults = Faults.random(random, duration);
    Settings usual = SimulatedCell.DEFAULTS;
    Settings settings =
        new Settings(
            speed,
            true,
            usual.maxPoseAge(),
            usual.maxJointStateAge(),
            random.nextBoolean() || faults.scaling < 1 ? usual.maxLag() : 0.3,
            usual.brakeTimeout(),
            usual.goalTolerance(),
            usual.goalTimeout(),
            usual.fingerTolerance());
    double[] start = plannedTrajectory.trajectory().positions()[0].clone();
    start[random.nextInt(start.length)] +=
        random.nextBoolean() ? 0 : random.nextDouble(-2e-3, 2e-3);
    cell = new SimulatedCell(roadmap, settings, faults, start, random);
    checker = new CollisionChecker(World.of(task.task(), 0));
  }

  /** Throws an {@link AssertionError} at the first violation. */
  void play() {
    Client first = ask(Mode.FORWARD);
    first.cancelAt = faults.cancelAt;
    int impatientAt = random.nextDouble() < 0.1 ? random.nextInt(duration) : Faults.NEVER;
    int deadline = 4 * duration + 10_000;
    while (clients.stream().anyMatch(client -> client.results.isEmpty())) {
      require(cell.now < deadline, "a request has no result");
      if (cell.now == impatientAt) {
        ask(Mode.GO_BACK).cancelAt = cell.now + random.nextInt(duration);
      }
      tick();
    }
    classify(first.results.getFirst());
    checkRest();
    // With a frozen relay and no feedback, nothing true is known of where the arm is.
    boolean isArmKnown =
        faults.relayFreezesAt == Faults.NEVER
            || (faults.publishesState
                && faults.publishesFeedback
                && faults.silentAt == Faults.NEVER);
    if (random.nextDouble() < 0.15 && faults.haltAt == Faults.NEVER && isArmKnown) {
      Client next = ask(random.nextBoolean() ? Mode.RESUME : Mode.GO_BACK);
      deadline += cell.now;
      while (next.results.isEmpty()) {
        require(cell.now < deadline, "the next request has no result");
        tick();
      }
      require(next.results.getFirst().code() != ResultCode.BUSY, "the node stayed busy");
      checkRest();
    }
    clients.forEach(client -> require(client.results.size() == 1, "a request has two results"));
  }

  private Client ask(Mode mode) {
    Client client = new Client();
    clients.add(client);
    String name = mode == Mode.FORWARD ? task.name() : "";
    MotionRequest request =
        new MotionRequest(name, List.of(), List.of(), mode, true, 0, cell.rosTime());
    cell.manager.submit(request, client).ifPresent(client::finished);
    return client;
  }

  private void tick() {
    if (cell.now == faults.shutdownAt) {
      cell.manager.beginShutdown();
    }
    if (cell.now == faults.obstacleAt) {
      dropObstacle();
    }
    double[] arm = cell.arm;
    cell.tick();
    if (cell.lastSwitch != null) {
      checkStep(cell.lastSwitch, arm);
    }
    checkAcceleration();
    checkCancel();
    checkHalt();
    if (obstacle != null && cell.now % 4 == 0 && checker.gap(cell.arm, obstacle) <= CONTACT) {
      checkContact();
    }
  }

  /** Onto the path if a few tries can find such a place, but not onto the arm. */
  private void dropObstacle() {
    Movable movable = task.scene().movable().getFirst();
    for (int attempt = 0; attempt < 12; attempt++) {
      Pose pose = BrakeWarmUp.poseAt(movable, random::nextDouble);
      PlacedObstacle placed =
          PlacedObstacle.of(movable, new double[] {pose.x(), pose.y(), pose.z(), 0}, 0);
      double place = random.nextDouble(plannedTrajectory.trajectory().duration());
      if (checker.gap(cell.arm, placed) > CONTACT
          && (attempt == 11
              || checker.gap(Trajectories.position(plannedTrajectory.trajectory(), place), placed)
                  <= CONTACT)) {
        cell.obstacle = pose;
        obstacle = placed;
        return;
      }
    }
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
    int blind = transit > allowed ? transit - allowed : 0;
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
        task.scene().robot().joints().stream().mapToDouble(Joint::maxVelocity).max().orElseThrow();
    require(step <= fastest * blind / 1000, "the reference stepped " + step + " from the arm");
    events.add(Event.UNAVOIDABLE_STEP);
  }

  /** In a healthy cell that is not frozen, the reference keeps the limits through every switch. */
  private void checkAcceleration() {
    double[] reference = cell.controller.reference;
    double[] velocity = new double[reference.length];
    boolean isSmooth =
        faults.isHealthyUntil(cell.now)
            && faults.scaling == 1
            && clients.size() == 1
            && !hasFrozen();
    for (int j = 0; isSmooth && lastReference != null && j < velocity.length; j++) {
      velocity[j] = (reference[j] - lastReference[j]) * 1000;
      double acceleration = lastVelocity == null ? 0 : (velocity[j] - lastVelocity[j]) * 1000;
      if (Math.abs(acceleration) > 1.001 * task.scene().robot().joints().get(j).maxAcceleration()) {
        require(false, "the reference accelerated at " + acceleration);
      }
    }
    lastVelocity = lastReference == null ? null : velocity;
    lastReference = reference;
  }

  /** Whatever else is wrong, a cancel has a brake or a hold sent at the next step. */
  private void checkCancel() {
    hasReachedGoal |=
        JointSpace.maxDifference(cell.controller.reference, goalOf(plannedTrajectory)) <= AT_REST;
    if (cell.now - 5 == Math.min(faults.cancelAt, faults.shutdownAt)) {
      require(
          hasReachedGoal || cell.commands.size() > 1 || !clients.getFirst().results.isEmpty(),
          "a cancel was ignored");
    }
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

  private static double[] goalOf(PlannedTrajectory motion) {
    return Trajectories.position(motion.trajectory(), motion.trajectory().duration());
  }

  /** An obstacle may be touched only if no stop could have come in time. */
  private void checkContact() {
    int reaction =
        faults.isHealthyUntil(cell.now) ? REACTION : SLOW_REACTION + 2 * faults.maxLateness;
    int heard = cell.obstacleHeard;
    int couldStop = heard == Faults.NEVER ? heard : heard + reaction;
    if (faults.silentAt <= couldStop && heard != Faults.NEVER) {
      couldStop = Math.max(couldStop, faults.silentAt + faults.silentFor + 1500);
    }
    require(cell.now <= couldStop, "the arm touched an obstacle that was reported at " + heard);
    events.add(Event.UNAVOIDABLE_CONTACT);
    obstacle = null;
  }

  private void classify(MotionResult result) {
    boolean hasBraked = cell.commands.stream().anyMatch(command -> command.leadIn() == 0);
    ResultCode code = result.code();
    note(code == ResultCode.SOLVED, Event.ARRIVED);
    note(hasBraked && !hasFrozen(), Event.BRAKED);
    note(hasFrozen(), Event.FROZE);
    note(code == ResultCode.PATH_BLOCKED && obstacle != null, Event.STOPPED_FOR_OBSTACLE);
    if (!faults.isHealthy() || clients.size() > 1) {
      return;
    }
    int askedAt = Math.min(faults.cancelAt, faults.shutdownAt);
    require(
        code == ResultCode.SOLVED
            || (code == ResultCode.CANCELED && askedAt != Faults.NEVER)
            || (code == ResultCode.PATH_BLOCKED && cell.obstacle != null),
        "a healthy cell ended with " + result.code() + ": " + result.message());
    int stopAt = Math.min(askedAt, cell.obstacleHeard);
    boolean isUnderWay = stopAt > 1000 * cell.commands.getFirst().leadIn() / faults.scaling + 40;
    boolean couldBrake =
        faults.publishesState
            && isUnderWay
            && faults.armDelay < 50
            && !result.message().contains("contact");
    require(
        !(couldBrake && hasFrozen()), "it froze where it could have braked: " + result.message());
  }

  /**
   * Always a stop: once the results are in, the reference rests where the arm is, and stays there
   * when a paused controller goes on. Only a result that says so may come before that.
   */
  private void checkRest() {
    MotionResult last = clients.getLast().results.getFirst();
    boolean isUnconfirmed =
        clients.stream()
            .map(client -> client.results.getFirst().message())
            .anyMatch(
                text -> text.contains("did not confirm") || text.contains("not come to rest"));
    note(isUnconfirmed, Event.UNCONFIRMED);
    require(
        !isUnconfirmed || faults.silentAt <= cell.now || faults.lossRate + faults.lateRate > 0,
        "a controller that works was given up: " + last.message());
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
    double[] reference = cell.controller.reference;
    cell.controller.scaling = faults.scaling;
    faults.rescaleAt = Math.min(faults.rescaleAt, cell.now);
    for (int i = 300 + faults.maxLateness; i > 0; i--) {
      tick();
    }
    double moved = JointSpace.maxDifference(cell.controller.reference, reference);
    require(moved <= AT_REST, "the reference moved " + moved + " after " + last.message());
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
    require(apart <= AT_REST, "the reference rests " + apart + " from the arm: " + last.message());
  }

  private boolean hasFrozen() {
    return cell.commands.stream().anyMatch(Command::isHold);
  }

  private void note(boolean happened, Event event) {
    if (happened) {
      events.add(event);
    }
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError("at " + cell.now + " ms " + otherwise + "; " + faults);
    }
  }
}
