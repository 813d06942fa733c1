package dev.cover.internal.ros.execution;

import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.perception.Transforms;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * The node, with a controller, an arm, a hand, a camera and a network around it, on a clock that
 * advances a millisecond at a time. The arm follows its reference after a delay.
 */
final class SimulatedCell implements Controller {
  static final Settings DEFAULTS = new Settings(1, true, 2, 0.5, 1, 0.1, 0.01, 2, 0.002, 5, 0);
  private static final long EPOCH = 1_000_000 * SimulatedController.CYCLE;
  private static final int WATCH_PERIOD = 5;
  private static final int FINGER_PERIOD = 67;
  private static final int RESULT_PERIOD = 50;
  private static final int BACKGROUND_PERIOD = 20;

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
  final Mishaps mishaps;
  final Settings settings;
  final Robot robot;
  final Truth truth;
  final double clearance;
  final SimulatedNode node = new SimulatedNode();
  final SimulatedController controller;
  final SimulatedHand hand;

  /** All that the node sent. The cancel of a motion or a brake is listed as the hold that it is. */
  final List<Command> commands = new ArrayList<>();

  final List<Client> clients = new ArrayList<>();

  /** Every result, in the order in which they came. */
  final List<Client.Answer> answers = new ArrayList<>();

  int now = -WARM_UP;
  final Diary diary = new Diary(() -> now);
  double[] arm;

  /** The last motion that the controller took up, or null. */
  Switch lastMotion;

  /** What the last cycle took up, or null. */
  Switch lastSwitch;

  /** Whether the first hold was sent before the reference had come to rest. */
  boolean wasHeldInMotion;

  /** How many commands had been sent when a person last moved the arm. */
  int commandsWhenGuided;

  /** Leaves the work of the node's other threads to the test. */
  boolean isBackgroundSlow;

  /** Loses all that the controller and the sensors send, while the controller still obeys. */
  boolean isUnheard;

  /** How many holds came while one was in force. On an effort interface their torques add up. */
  int stackedHolds;

  int holdsThatCame;

  /** Makes every send throw. */
  boolean cannotSend;

  private final Network network;
  private final Network.Channel topic;
  private final Network.Channel goals;
  private final Network.Channel cancels;
  private final Network.Channel replies;
  private final Network.Channel sensors;

  private final List<String> jointNames;
  private final List<String> fingerNames;
  private final SimulatedCamera camera;
  private final double[][] history = new double[128][];
  private Perception perception;
  private JointStates jointStates;
  private double[] velocity;
  private double[] relayed;

  /** What is left of the arm's overshoot after a hold, by joint. */
  private double[] stray;

  private boolean wasHeld = true;
  private double[] heldAt;
  private ControllerGoal active;
  private Runnable unsentResult;
  private ControllerState state;
  private int lastOfferSent;

  /**
   * Call {@link #warmUp} once the objects are in place.
   *
   * @param random for the network
   * @param chance for all else
   */
  SimulatedCell(
      LoadedRoadmap roadmap,
      Truth truth,
      Settings settings,
      Faults faults,
      Mishaps mishaps,
      double[] start,
      SplittableRandom random,
      SplittableRandom chance) {
    this.truth = truth;
    this.settings = settings;
    this.faults = faults;
    this.mishaps = mishaps;
    robot = roadmap.scene().robot();
    clearance = roadmap.scene().clearance();
    hand = new SimulatedHand(this, chance);
    camera = new SimulatedCamera(truth, mishaps, diary, chance);
    network = new Network(faults, random);
    topic = network.new Channel(true);
    goals = network.new Channel(true);
    cancels = network.new Channel(true);
    replies = network.new Channel(true);
    sensors = network.new Channel(false);
    jointNames = roadmap.scene().robot().jointNames();
    fingerNames = List.copyOf(roadmap.scene().tasks().getFirst().arm().fingers().keySet());
    controller = new SimulatedController(start);
    controller.scaling = faults.scaling;
    controller.splices = faults.splices;
    controller.wraps = faults.wraps;
    arm = start;
    heldAt = start;
    velocity = new double[start.length];
    stray = new double[start.length];
    Arrays.fill(history, start);
    startNode(roadmap);
  }

  /** A cell for a test of one case, which is ready for a request. Every object is absent. */
  SimulatedCell(StoredRoadmap roadmap, Faults faults, Mishaps mishaps, double[] start) {
    this(
        new LoadedRoadmap(roadmap),
        new Truth(roadmap.scene(), roadmap.scene().tasks().getFirst()),
        DEFAULTS,
        faults,
        mishaps,
        start,
        new SplittableRandom(1),
        new SplittableRandom(2));
    warmUp();
  }

  SimulatedCell(StoredRoadmap roadmap, Faults faults, double[] start) {
    this(roadmap, faults, new Mishaps(), start);
  }

  /** Starts a node that has heard nothing yet. */
  void startNode(LoadedRoadmap roadmap) {
    perception = new Perception(new Transforms(), this::rosTime);
    jointStates = new JointStates();
    state = null;
    Clocks clocks = new Clocks(this::rosTime, () -> now * SimulatedController.CYCLE);
    node.start(
        roadmap, new WorldStateMonitor(perception, jointStates, clocks, settings), this, hand);
  }

  void warmUp() {
    run(WARM_UP);
  }

  Client submit(Ask ask) {
    return submit(ask, List.of());
  }

  Client submit(Ask ask, List<ObstacleObservation> given) {
    Client client = new Client(ask, () -> now, answers::add);
    client.gaveArrangement = !given.isEmpty();
    clients.add(client);
    node.submit(client, given);
    return client;
  }

  /** What a client with a camera of its own would send. Empty unless it sees every object. */
  List<ObstacleObservation> arrangement() {
    List<SimulatedCamera.Sighting> picture = camera.look(arm, now);
    if (picture.stream().filter(SimulatedCamera.Sighting::isTrue).count() < truth.things.size()) {
      return List.of();
    }
    return camera.reports(picture, new Stamp(0, rosTime()));
  }

  /** A person takes the arm somewhere by hand. */
  void guideTo(double[] q) {
    controller.hold(q);
    commandsWhenGuided = commands.size();
    Arrays.fill(history, q);
    arm = q;
    velocity = new double[q.length];
    stray = new double[q.length];
  }

  /** Whether the arm is on a motion that the node has done nothing to stop. */
  boolean isDriven() {
    return lastMotion != null
        && lastMotion.command().equals(controller.playing)
        && lastMotion.command().equals(commands.getLast())
        && !controller.isAtEnd();
  }

  static boolean isMotion(Command command) {
    return command.leadIn() > 0 && !command.isHold();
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
    lastMotion = lastSwitch != null && isMotion(lastSwitch.command()) ? lastSwitch : lastMotion;
    moveArm();
    hand.tick();
    if (active != null && controller.isFinished() && isArmStill()) {
      end(ControllerGoal.State.SUCCEEDED);
    }
    if (now % RESULT_PERIOD == 0) {
      sendResult();
    }
    if (!isUnheard) {
      publishSensors();
    }
    if (now % WATCH_PERIOD == 0) {
      node.step();
    }
    if (now % BACKGROUND_PERIOD == 1 && !isBackgroundSlow && !node.background.isEmpty()) {
      node.background.removeFirst().run();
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
    // An arm that is told to hold does not replay what it had yet to follow.
    boolean isHeld = controller.playing == null || controller.playing.isHold();
    if (isHeld && !wasHeld) {
      diary.note(mishaps.settling > 0 && !isArmStill(), Event.OVERSHOT);
    }
    if (wasHeld && !isHeld) {
      Arrays.fill(history, heldAt);
    }
    wasHeld = isHeld;
    heldAt = controller.reference;
    history[Math.floorMod(now, history.length)] = controller.reference;
    double[] wanted =
        isHeld
            ? controller.reference
            : history[Math.floorMod(now - faults.armDelay, history.length)];
    if (now < faults.haltAt) {
      arm = mishaps.settling == 0 ? wanted : springTo(wanted, isHeld);
    }
    velocity = new double[arm.length];
    for (int j = 0; j < arm.length; j++) {
      double step = arm[j] - before[j];
      velocity[j] = (faults.wraps ? SimulatedController.wrapped(step) : step) * 1000;
    }
    if (faults.wraps) {
      arm = Arrays.stream(arm).map(SimulatedController::wrapped).toArray();
    }
  }

  /** A held arm keeps its speed, and a critically damped spring draws it back. */
  private double[] springTo(double[] wanted, boolean isHeld) {
    double rate = 1.0 / mishaps.settling;
    double decay = Math.exp(-rate);
    double[] next = new double[arm.length];
    for (int j = 0; j < next.length; j++) {
      double error = isHeld ? arm[j] - wanted[j] : stray[j];
      double drift = isHeld ? velocity[j] / 1000 + rate * error : 0;
      stray[j] = (error + drift) * decay;
      stray[j] = Math.abs(stray[j]) + Math.abs(drift) < 1e-9 ? 0 : stray[j];
      next[j] = wanted[j] + stray[j];
    }
    return next;
  }

  private boolean isArmStill() {
    return JointSpace.maxDifference(velocity, new double[velocity.length]) <= 0.01;
  }

  private void publishSensors() {
    long stamp = EPOCH + wallTime() * SimulatedController.CYCLE;
    if (now % faults.jointStatePeriod == 0) {
      relayed = now < faults.relayFreezesAt || relayed == null ? arm : relayed;
      double[] q = relayed;
      sensors.send(() -> jointStates.add(jointNames, j -> q[j], new Stamp(stamp, rosTime())));
    }
    if (now % FINGER_PERIOD == 0 && areFingersReported() && node.isAlive) {
      double opening = truth.opening;
      int measured = now;
      sensors.send(
          () -> {
            jointStates.add(fingerNames, _ -> opening, new Stamp(stamp, rosTime()));
            hand.heard(opening, measured);
          });
    }
    if (now % mishaps.detectorPeriod == 0 && node.isAlive) {
      List<SimulatedCamera.Sighting> picture = camera.look(arm, now);
      sensors.send(() -> report(picture, new Stamp(stamp, rosTime())));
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

  boolean areFingersReported() {
    return mishaps.reportsFingers
        && (now < mishaps.fingersStopAt || now - mishaps.fingersStopAt >= mishaps.fingersStopFor);
  }

  private void report(List<SimulatedCamera.Sighting> picture, Stamp stamp) {
    camera.reports(picture, stamp).forEach(perception::add);
    picture.forEach(seen -> seen.heard(now));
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
            replies.sendReliably(() -> goal.answer(false));
          }
        });
    return () -> {
      if (!command.isHold()) {
        list(Command.hold(jointNames, arm), "a cancel");
      }
      cancels.send(() -> unlessSilent(() -> onCancel(goal)));
    };
  }

  @Override
  public ControllerState state() {
    return state;
  }

  private int record(Command command, String route) {
    if (cannotSend) {
      throw new IllegalStateException("the middleware failed");
    }
    list(command, kindOf(command) + " by " + route);
    return now;
  }

  private void list(Command command, String what) {
    diary.write("sent " + what);
    wasHeldInMotion |=
        command.isHold() && commands.stream().noneMatch(Command::isHold) && !controller.isAtEnd();
    commands.add(command);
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
    holdsThatCame += command.isHold() ? 1 : 0;
    stackedHolds +=
        command.isHold() && controller.playing != null && controller.playing.isHold() ? 1 : 0;
    boolean accepted = controller.offer(command, controllerTime());
    diary.write(
        "the " + kindOf(command) + " of " + sent + (accepted ? " ms came" : " ms was rejected"));
    lastOfferSent = accepted ? sent : lastOfferSent;
    return accepted;
  }

  private void onGoal(Command command, ControllerGoal goal, int sent) {
    boolean accepted = offer(command, sent);
    if (!isUnheard) {
      replies.sendReliably(() -> goal.answer(accepted));
    }
    if (accepted) {
      end(faults.cancelsPreempted ? ControllerGoal.State.CANCELED : ControllerGoal.State.ABORTED);
      sendResult();
      active = goal;
    }
  }

  private void onCancel(ControllerGoal goal) {
    if (goal.equals(active)) {
      diary.write("a cancel came");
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
    if (unsentResult != null && !isUnheard) {
      replies.sendReliably(unsentResult);
      unsentResult = null;
    }
  }
}
