package dev.cover.internal.ros.execution;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.pickplace.CycleCallback;
import dev.cover.internal.ros.pickplace.CycleRequest;
import dev.cover.internal.ros.pickplace.CycleRequest.Mode;
import dev.cover.internal.ros.pickplace.CycleResult;
import dev.cover.internal.ros.pickplace.CycleRunner;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.TaskPlanner;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * One pick and place in a cell with random faults. After each stop the client goes on or puts the
 * object back. The gripper may be silent or find nothing, and the object may move or be dropped.
 */
final class FaultyCycle extends CheckedRun implements Gripper {
  private static final double OPEN = 0.04;
  private static final double CLOSED = 0.03;
  private static final int GRIP_TIME = 250;
  private static final int MAX_REQUESTS = 6;

  /** Metres between the tool and the object's axis, or its place, that count as there. */
  private static final double THERE = 0.012;

  /** Metres that the tool is above the object's centre, in the scene's first grasp. */
  private static final double GRASP_HEIGHT = 0.045;

  /** How the run's requests ended. */
  final Set<ResultCode> codes = EnumSet.noneOf(ResultCode.class);

  private final SplittableRandom random;
  private final TaskPlanner task;
  private final Kinematics kinematics;
  private final CollisionChecker checker;
  private final CycleRunner runner;
  private final List<String> messages = new ArrayList<>();
  private final int duration;
  private final boolean reportsFingers;
  private final int movesAt;
  private final int dropsAt;
  private final Vector3D origin;

  /** Where the object stands; null while it is held. */
  private Vector3D standing;

  private boolean isTampered;
  private double fingers = OPEN;
  private int gripEndsAt = Faults.NEVER;
  private Runnable endGrip;
  private PlacedObstacle ball;
  private Client client;

  private final class Client implements CycleCallback {
    final List<CycleResult> results = new ArrayList<>();
    int cancelAt = Faults.NEVER;

    @Override
    public void finished(CycleResult result) {
      results.add(result);
    }

    @Override
    public boolean isCanceled() {
      return cell.now >= cancelAt;
    }
  }

  FaultyCycle(LoadedRoadmap roadmap, long seed) {
    random = new SplittableRandom(seed);
    task = roadmap.tasks().getFirst();
    kinematics = new Kinematics(task.scene().robot());
    checker = new CollisionChecker(World.of(task.task(), 0));
    duration = 5000;
    faults = random.nextBoolean() ? Faults.random(random, duration) : new Faults();
    // With a frozen relay and no feedback, nothing true is known of where the arm is.
    faults.relayFreezesAt = Faults.NEVER;
    reportsFingers = random.nextDouble() < 0.8;
    movesAt = random.nextDouble() < 0.15 ? random.nextInt(duration / 3) : Faults.NEVER;
    dropsAt = reportsFingers && random.nextDouble() < 0.2 ? random.nextInt(duration) : Faults.NEVER;
    origin = Vector3D.of(random.nextDouble(0.45, 0.55), random.nextDouble(-0.25, -0.15), 0.06);
    standing = origin;
    double[] home = task.lookup().taskRoadmap().starts().getFirst().q();
    cell = new SimulatedCell(roadmap, SimulatedCell.DEFAULTS, faults, home, random);
    runner = new CycleRunner(cell.manager, new CycleRunner.Cell(cell.world, cell, this));
  }

  @Override
  void play() {
    for (int i = 0; i < 200; i++) {
      tick();
    }
    Mode mode = Mode.START;
    for (int request = 0; request < MAX_REQUESTS; request++) {
      CycleResult result = ask(mode);
      codes.add(result.code());
      messages.add(result.message());
      require(result.isHolding() || standing != null, "the hand was said to be empty");
      if (result.code() == ResultCode.SOLVED) {
        checkSuccess(result, mode);
      }
      checkRest(List.of(result.message()));
      require(client.results.size() == 1, "a request has two results");
      boolean hasBegun = mode != Mode.START || result.stage() != null;
      if (!hasBegun || cell.now > faults.haltAt || events.contains(Event.UNCONFIRMED)) {
        return;
      }
      if (result.code() == ResultCode.SOLVED && (mode == Mode.PUT_BACK || random.nextInt(4) > 0)) {
        return;
      }
      boolean isPlain = faults.isHealthyUntil(cell.now) && faults.publishesState && !isTampered;
      require(
          !isPlain
              || faults.obstacleAt <= cell.now
              || faults.armDelay > 0
              || result.code() != ResultCode.NOT_AT_START,
          "it could not go on after a stop: " + messages);
      cell.obstacle = null;
      ball = null;
      mode = random.nextBoolean() ? Mode.RESUME : Mode.PUT_BACK;
    }
  }

  private CycleResult ask(Mode mode) {
    client = new Client();
    client.cancelAt = random.nextBoolean() ? cell.now + random.nextInt(duration) : Faults.NEVER;
    runner.run(
        new CycleRequest(
            "", List.of(), List.of(), List.of("high"), List.of(), mode, cell.rosTime()),
        client);
    int deadline = cell.now + 6 * duration + 20_000;
    while (client.results.isEmpty()) {
      require(cell.now < deadline, "a request has no result");
      tick();
    }
    return client.results.getFirst();
  }

  private void checkSuccess(CycleResult result, Mode mode) {
    events.add(Event.ARRIVED);
    require(standing != null && fingers == OPEN, "it succeeded with the hand closed");
    double[] placed = result.planned().cycle().placed();
    Vector3D wanted = mode == Mode.PUT_BACK ? origin : Vector3D.of(placed[0], placed[1], placed[2]);
    require(isTampered || standing.distance(wanted) < THERE, "the object ended at " + standing);
  }

  @Override
  void tick() {
    playEvents();
    cell.fingers = reportsFingers ? fingers : Double.NaN;
    Vector3D seen = standing == null ? tool() : standing;
    cell.otherObstacle = new Pose(seen.getX(), seen.getY(), seen.getZ(), 0, 0, 0, 1);
    double[] arm = cell.arm;
    double[] reference = cell.controller.reference;
    cell.tick();
    if (cell.lastSwitch != null) {
      checkStep(cell.lastSwitch, arm, task.scene().robot());
    }
    if (gripEndsAt != Faults.NEVER && faults.isHealthyUntil(cell.now)) {
      require(
          JointSpace.maxDifference(reference, cell.controller.reference) < 1e-6,
          "the arm moved with the fingers");
    }
    if (ball != null && cell.now % 4 == 0 && checker.gap(cell.arm, ball) <= CONTACT) {
      checkContact();
      ball = null;
    }
  }

  private void playEvents() {
    if (cell.now == gripEndsAt) {
      gripEndsAt = Faults.NEVER;
      endGrip.run();
    }
    if (cell.now == movesAt && standing != null && tool().distance(standing) > 0.2) {
      standing = standing.add(Vector3D.of(0, -0.03, 0));
      isTampered = true;
    }
    if (cell.now == dropsAt && standing == null && gripEndsAt == Faults.NEVER) {
      standing = Vector3D.of(-0.3, 0.7, 0.06);
      fingers = 0;
      isTampered = true;
    }
    if (cell.now == faults.obstacleAt) {
      Movable movable = task.scene().movable().getFirst();
      Pose pose = PracticePoses.poseAt(movable, random::nextDouble);
      PlacedObstacle placed =
          PlacedObstacle.of(movable, new double[] {pose.x(), pose.y(), pose.z(), 0}, 0);
      if (checker.gap(cell.arm, placed) > CONTACT) {
        cell.obstacle = pose;
        ball = placed;
      }
    }
  }

  @Override
  public void requireReachable() {}

  @Override
  public void send(Gripper.Command command, Consumer<Gripper.Answer> onAnswer) {
    require(!client.isCanceled(), "the fingers were sent off after a stop");
    Vector3D below = tool().subtract(Vector3D.of(0, 0, GRASP_HEIGHT));
    require(
        command.isGrasp() || standing != null || Math.abs(below.getZ() - origin.getZ()) < THERE,
        "the object was let go in the air, at " + below);
    if (random.nextDouble() < 0.07) {
      return;
    }
    boolean misses = command.isGrasp() && standing != null && random.nextDouble() < 0.07;
    gripEndsAt = cell.now + GRIP_TIME;
    endGrip =
        () -> {
          boolean finds = standing == null || (!misses && standing.distance(below) < THERE);
          if (command.isGrasp()) {
            require(
                finds || misses || !faults.isHealthyUntil(cell.now),
                "the fingers closed beside the object");
            fingers = finds ? CLOSED : 0;
            standing = finds ? null : standing;
          } else {
            fingers = command.open();
            standing = standing == null ? below : standing;
          }
          boolean isDone = finds || !command.isGrasp();
          onAnswer.accept(
              new Gripper.Answer(
                  isDone ? Gripper.Outcome.DONE : Gripper.Outcome.MISSED, Double.NaN, ""));
        };
  }

  private Vector3D tool() {
    return kinematics.toolPose(cell.arm).apply(Vector3D.ZERO);
  }
}
