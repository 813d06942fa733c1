package dev.cover.internal.ros.execution;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.ros.execution.MotionRequest.Mode;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** One random motion in a cell with random faults. */
final class FaultyRun extends CheckedRun {
  /** Radians that a reference may go on from where it was when the arm halted. */
  private static final double MAX_GAIN = 0.1;

  /** Milliseconds for which it may then stay further off. */
  private static final int HALT_REACTION = 170;

  private final SplittableRandom random;
  private final TaskPlanner task;
  private final PlannedTrajectory plannedTrajectory;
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
            usual.fingerTolerance(),
            usual.gripperTimeout());
    double[] start = plannedTrajectory.trajectory().positions()[0].clone();
    start[random.nextInt(start.length)] +=
        random.nextBoolean() ? 0 : random.nextDouble(-2e-3, 2e-3);
    cell = new SimulatedCell(roadmap, settings, faults, start, random);
    checker = new CollisionChecker(World.of(task.task(), 0));
  }

  @Override
  void play() {
    Client first = ask(Mode.FORWARD);
    first.cancelAt = faults.cancelAt;
    int impatientAt = random.nextDouble() < 0.1 ? random.nextInt(duration) : Faults.NEVER;
    int deadline = 4 * duration + 10_000;
    while (clients.stream().anyMatch(client -> client.results.isEmpty())) {
      require(cell.now < deadline, "a request has no result");
      if (cell.now == impatientAt && isArmKnown()) {
        ask(Mode.GO_BACK).cancelAt = cell.now + random.nextInt(duration);
      }
      tick();
    }
    classify(first.results.getFirst());
    checkRest(messages());
    if (random.nextDouble() < 0.15 && faults.haltAt == Faults.NEVER && isArmKnown()) {
      Client next = ask(random.nextBoolean() ? Mode.RESUME : Mode.GO_BACK);
      deadline += cell.now;
      while (next.results.isEmpty()) {
        require(cell.now < deadline, "the next request has no result");
        tick();
      }
      require(next.results.getFirst().code() != ResultCode.BUSY, "the node stayed busy");
      checkRest(messages());
    }
    clients.forEach(client -> require(client.results.size() == 1, "a request has two results"));
  }

  /** With a frozen relay and no feedback, nothing true is known of where the arm is. */
  private boolean isArmKnown() {
    return faults.relayFreezesAt == Faults.NEVER
        || (faults.publishesState && faults.publishesFeedback && faults.silentAt == Faults.NEVER);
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

  @Override
  void tick() {
    if (cell.now == faults.shutdownAt) {
      cell.manager.beginShutdown();
    }
    if (cell.now == faults.obstacleAt) {
      dropObstacle();
    }
    double[] arm = cell.arm;
    cell.tick();
    if (cell.lastSwitch != null) {
      checkStep(cell.lastSwitch, arm, task.scene().robot());
    }
    checkAcceleration();
    checkCancel();
    checkHalt();
    if (obstacle != null && cell.now % 4 == 0 && checker.gap(cell.arm, obstacle) <= CONTACT) {
      checkContact();
      obstacle = null;
    }
  }

  /** Onto the path if a few tries can find such a place, but not onto the arm. */
  private void dropObstacle() {
    Movable movable = task.scene().movable().getFirst();
    for (int attempt = 0; attempt < 12; attempt++) {
      Pose pose = PracticePoses.poseAt(movable, random::nextDouble);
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

  private void classify(MotionResult result) {
    boolean hasBraked = cell.commands.stream().anyMatch(command -> command.leadIn() == 0);
    ResultCode code = result.code();
    note(code == ResultCode.SOLVED, Event.ARRIVED);
    note(hasBraked && !cell.wasHeldInMotion, Event.BRAKED);
    note(cell.wasHeldInMotion, Event.FROZE);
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
            && !faults.splices
            && isUnderWay
            && faults.armDelay + (faults.publishesFeedback ? 0 : faults.jointStatePeriod) < 50
            && !result.message().contains("contact");
    require(
        !(couldBrake && cell.wasHeldInMotion),
        "it froze where it could have braked: " + result.message());
  }

  private List<String> messages() {
    return clients.stream().map(client -> client.results.getFirst().message()).toList();
  }

  private boolean hasFrozen() {
    return cell.commands.stream().anyMatch(Command::isHold);
  }
}
