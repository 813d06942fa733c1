package dev.cover.internal.ros.execution;

import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.perception.Transforms;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/**
 * The node's real execution code, with a controller, an arm, a detector and a network around it, on
 * a clock that advances a millisecond at a time. The arm follows its reference after a delay.
 */
final class SimulatedCell implements Controller {
  static final Settings DEFAULTS = new Settings(1, true, 2, 0.5, 1, 0.1, 0.01, 2, 0.002, 5);
  private static final Logger LOG = LogManager.getLogger();
  private static final long EPOCH = 1_000_000 * SimulatedController.CYCLE;
  private static final int WATCH_PERIOD = 5;
  private static final int DETECTOR_PERIOD = 30;
  private static final int FINGER_PERIOD = 67;
  private static final List<String> FINGERS = List.of("panda_finger_joint1", "panda_finger_joint2");
  private static final int RESULT_PERIOD = 50;

  /** Long enough for every sensor to be heard before the first request, which is at time zero. */
  private static final int WARM_UP = 80;

  /**
   * A command that the controller took up.
   *
   * @param without where the reference would have been without it
   * @param sent when the node sent it
   */
  record Switch(Command command, double[] without, int sent) {}

  final Faults faults;
  final ExecutionManager manager;
  final WorldStateMonitor world;
  final SimulatedController controller;
  final List<Command> commands = new ArrayList<>();
  final List<Runnable> searches = new ArrayList<>();
  int now = -WARM_UP;
  double[] arm;

  /** The pose of the scene's first obstacle; null while it is absent. */
  Pose obstacle;

  /** The same of every other obstacle. */
  Pose otherObstacle;

  /** Each finger's position in the joint states; NaN leaves them out. */
  double fingers = Double.NaN;

  /** When the node first heard of that pose. */
  int obstacleHeard = Faults.NEVER;

  /** What the last cycle took up, or null. */
  Switch lastSwitch;

  /** Whether the first hold was sent before the reference had come to rest. */
  boolean wasHeldInMotion;

  /** Makes every send throw. */
  boolean cannotSend;

  private final Network network;
  private final Network.Channel topic;
  private final Network.Channel goals;
  private final Network.Channel cancels;
  private final Network.Channel answers;
  private final Network.Channel sensors;
  private final Perception perception = new Perception(new Transforms(), this::rosTime);
  private final JointStates jointStates = new JointStates();
  private final List<String> jointNames;
  private final List<String> obstacleNames;
  private final double[][] history = new double[128][];
  private double[] velocity;
  private double[] relayed;
  private ControllerGoal active;
  private Runnable unsentResult;
  private ControllerState state;
  private int lastOfferSent;

  SimulatedCell(
      LoadedRoadmap roadmap,
      Settings settings,
      Faults faults,
      double[] start,
      SplittableRandom random) {
    this.faults = faults;
    network = new Network(faults, random);
    topic = network.new Channel(true);
    goals = network.new Channel(true);
    cancels = network.new Channel(true);
    answers = network.new Channel(true);
    sensors = network.new Channel(false);
    jointNames = roadmap.scene().robot().jointNames();
    obstacleNames = roadmap.scene().movable().stream().map(movable -> movable.name()).toList();
    controller = new SimulatedController(start);
    controller.scaling = faults.scaling;
    controller.splices = faults.splices;
    controller.wraps = faults.wraps;
    arm = start;
    velocity = new double[start.length];
    Arrays.fill(history, start);
    Clocks clocks = new Clocks(this::rosTime, () -> now * SimulatedController.CYCLE);
    world = new WorldStateMonitor(perception, jointStates, clocks, settings);
    manager = new ExecutionManager(roadmap, world, this, searches::add);
    try {
      manager.configure(roadmap, settings, Map.of());
    } catch (RefusedException unexpected) {
      throw new AssertionError(unexpected);
    }
    run(WARM_UP);
  }

  SimulatedCell(StoredRoadmap roadmap, Faults faults, double[] start) {
    this(new LoadedRoadmap(roadmap), DEFAULTS, faults, start, new SplittableRandom(1));
  }

  long rosTime() {
    return EPOCH + Math.min(wallTime(), faults.clockStopsAt) * SimulatedController.CYCLE;
  }

  private long controllerTime() {
    return EPOCH + (wallTime() + faults.clockLead) * SimulatedController.CYCLE;
  }

  private int wallTime() {
    return now < faults.clockGoesBackAt ? now : now - faults.clockSetback;
  }

  boolean isSilent() {
    return now >= faults.silentAt && now - faults.silentAt < faults.silentFor;
  }

  void run(int milliseconds) {
    for (int i = 0; i < milliseconds; i++) {
      tick();
    }
  }

  void tick() {
    now++;
    network.advanceTo(now);
    playEvents();
    double[] from = faults.glidesFromReference ? controller.reference : arm;
    double[] without = controller.cycle(controllerTime(), from, velocity);
    lastSwitch = without == null ? null : new Switch(controller.playing, without, lastOfferSent);
    moveArm();
    if (active != null && controller.isFinished() && isArmStill()) {
      end(ControllerGoal.State.SUCCEEDED);
    }
    if (now % RESULT_PERIOD == 0) {
      sendResult();
    }
    publishSensors();
    if (now % WATCH_PERIOD == 0) {
      manager.step();
    }
  }

  private void playEvents() {
    if (now == faults.holdAt || now == faults.abortAt) {
      controller.hold(arm);
    }
    if (now == faults.abortAt) {
      end(ControllerGoal.State.ABORTED);
    }
    if (now == Math.max(faults.silentAt, 1) && faults.isDeactivated) {
      controller.hold(controller.reference);
      end(ControllerGoal.State.ABORTED);
    }
    if (now == Math.max(faults.rescaleAt, 1)) {
      controller.scaling = faults.laterScaling;
    }
  }

  private void moveArm() {
    double[] before = arm;
    // An arm that is told to hold stops there, and does not replay what it had yet to follow.
    if (controller.playing == null || controller.playing.isHold()) {
      Arrays.fill(history, controller.reference);
    }
    history[Math.floorMod(now, history.length)] = controller.reference;
    arm =
        now >= faults.haltAt ? arm : history[Math.floorMod(now - faults.armDelay, history.length)];
    velocity = new double[arm.length];
    Arrays.setAll(velocity, j -> SimulatedController.wrapped(arm[j] - before[j]) * 1000);
    if (faults.wraps) {
      arm = Arrays.stream(arm).map(SimulatedController::wrapped).toArray();
    }
  }

  private boolean isArmStill() {
    return Arrays.stream(velocity).allMatch(speed -> Math.abs(speed) <= 0.01);
  }

  private void publishSensors() {
    long stamp = EPOCH + wallTime() * SimulatedController.CYCLE;
    if (now % faults.jointStatePeriod == 0) {
      relayed = now < faults.relayFreezesAt || relayed == null ? arm : relayed;
      double[] q = relayed;
      sensors.send(() -> jointStates.add(jointNames, j -> q[j], new Stamp(stamp, rosTime())));
    }
    if (now % FINGER_PERIOD == 0 && !Double.isNaN(fingers)) {
      double position = fingers;
      sensors.send(() -> jointStates.add(FINGERS, _ -> position, new Stamp(stamp, rosTime())));
    }
    if (now % DETECTOR_PERIOD == 0) {
      Pose seen = obstacle;
      Pose other = otherObstacle;
      sensors.send(() -> report(seen, other, new Stamp(stamp, rosTime())));
    }
    if (faults.publishesState && now % faults.statePeriod == 0 && !isSilent()) {
      double[] reference = controller.reference;
      double[] feedback = faults.publishesFeedback ? arm : new double[0];
      double scaling = faults.reportsScaling ? controller.scaling : 0;
      long own = controllerTime();
      // Clocks may differ only where the node has heard the controller's, as the manual says.
      boolean mustArrive = faults.clockLead > 0 && state == null;
      Consumer<Runnable> route = mustArrive ? Runnable::run : sensors::send;
      route.accept(
          () ->
              state =
                  new ControllerState(
                      jointNames,
                      reference,
                      feedback,
                      scaling,
                      own,
                      rosTime(),
                      now * SimulatedController.CYCLE));
    }
  }

  private void report(Pose seen, Pose other, Stamp stamp) {
    for (String name : obstacleNames) {
      perception.add(
          new ObstacleObservation(
              name, "", name.equals(obstacleNames.getFirst()) ? seen : other, stamp));
    }
    obstacleHeard = seen == null ? obstacleHeard : Math.min(obstacleHeard, now);
  }

  @Override
  public boolean isReachable(Route route) {
    return route == Route.TOPIC || faults.hasAction;
  }

  @Override
  public boolean splices() {
    return faults.splices;
  }

  @Override
  public Route connect() {
    return faults.hasAction ? Route.ACTION : Route.TOPIC;
  }

  @Override
  public void publish(Command command) {
    int sent = record(command, "topic");
    topic.send(() -> unlessSilent(() -> offer(command, sent)));
  }

  @Override
  public Canceler sendGoal(Command command, ControllerGoal goal) {
    int sent = record(command, "action");
    goals.send(
        () -> {
          if (!isSilent()) {
            onGoal(command, goal, sent);
          } else if (faults.isDeactivated) {
            answers.sendReliably(() -> goal.answer(false));
          }
        });
    return () -> cancels.send(() -> unlessSilent(() -> onCancel(goal)));
  }

  @Override
  public ControllerState state() {
    return state;
  }

  private int record(Command command, String route) {
    if (cannotSend) {
      throw new IllegalStateException("the middleware failed");
    }
    LOG.info("{} ms: sent by {}: {}", now, route, kindOf(command));
    wasHeldInMotion |=
        command.isHold() && commands.stream().noneMatch(Command::isHold) && !controller.isAtEnd();
    commands.add(command);
    return now;
  }

  private static String kindOf(Command command) {
    if (command.isHold()) {
      return command.stamp() == 0 ? "hold" : "anchor";
    }
    return command.leadIn() == 0 ? "brake" : "motion";
  }

  private void unlessSilent(Runnable delivery) {
    if (!isSilent()) {
      delivery.run();
    }
  }

  /** A deaf controller accepts a brake, and plays on. */
  private boolean offer(Command command, int sent) {
    boolean isBrake = command.leadIn() == 0;
    if (isBrake && now >= faults.deafAt) {
      return true;
    }
    boolean accepted = controller.offer(command, controllerTime());
    LOG.info("{} ms: the {} of {} ms came; accepted: {}", now, kindOf(command), sent, accepted);
    lastOfferSent = accepted ? sent : lastOfferSent;
    return accepted;
  }

  private void onGoal(Command command, ControllerGoal goal, int sent) {
    boolean accepted = offer(command, sent);
    answers.sendReliably(() -> goal.answer(accepted));
    if (accepted) {
      end(faults.cancelsPreempted ? ControllerGoal.State.CANCELED : ControllerGoal.State.ABORTED);
      sendResult();
      active = goal;
    }
  }

  private void onCancel(ControllerGoal goal) {
    LOG.info("{} ms: a cancel came; its goal is active: {}", now, goal.equals(active));
    if (goal.equals(active)) {
      controller.hold(arm);
      end(ControllerGoal.State.CANCELED);
    }
  }

  /** The node asks for a result only once it has heard that the goal was accepted. */
  private void end(ControllerGoal.State outcome) {
    ControllerGoal ended = active;
    active = null;
    if (ended != null) {
      unsentResult =
          () -> {
            if (ended.wasAccepted()) {
              ended.end(outcome, outcome.name());
            }
          };
    }
  }

  /** The controller looks for a result on a timer, and when a new goal comes. */
  private void sendResult() {
    if (unsentResult != null) {
      answers.sendReliably(unsentResult);
      unsentResult = null;
    }
  }
}
