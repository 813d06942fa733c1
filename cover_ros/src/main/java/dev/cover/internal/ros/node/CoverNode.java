package dev.cover.internal.ros.node;

import dev.cover.BadInputException;
import dev.cover.internal.ros.execution.ArmOwner;
import dev.cover.internal.ros.execution.Controller;
import dev.cover.internal.ros.execution.Devices;
import dev.cover.internal.ros.execution.Dispatcher;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.memory.NodeHome;
import dev.cover.internal.ros.memory.RefusalLog;
import dev.cover.internal.ros.memory.StateFile;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.parameters.ParameterServer;
import dev.cover.internal.ros.parameters.ParameterValues;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.rcl.ActionServer;
import dev.cover.internal.ros.rcl.EventLoop;
import dev.cover.internal.ros.rcl.MessageType;
import dev.cover.internal.ros.rcl.Node;
import dev.cover.internal.ros.rcl.Service;
import dev.cover.internal.ros.rcl.Threads;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/**
 * Wires the node together. It has five loops, so that none of them waits for another's work: inputs
 * and the watch, each plan service, the actions, and parameters with all that is slow.
 */
final class CoverNode implements AutoCloseable {
  private static final Logger LOG = LogManager.getLogger();
  private static final Duration WATCH_PERIOD = Duration.ofMillis(5);
  private static final Duration MARKER_PERIOD = Duration.ofMillis(250);
  private static final Duration DISCOVERY_PERIOD = Duration.ofMillis(500);
  private static final Duration DIAGNOSTICS_PERIOD = Duration.ofSeconds(1);

  /** Launch sends SIGTERM five seconds after SIGINT. */
  private static final Duration LONGEST_SHUTDOWN = Duration.ofSeconds(3);

  /** Time for the last results to be asked for and delivered. */
  private static final Duration RESULT_FLUSH_TIME = Duration.ofMillis(100);

  private static final String TRIGGER = "std_srvs/srv/Trigger";
  private static final long MAX_LOG_BYTES = 4 << 20;

  private final Node node;
  private final EventLoop watchLoop;
  private final EventLoop planLoop;
  private final EventLoop cycleLoop;
  private final EventLoop moveLoop;
  private final EventLoop slowLoop;
  private final ParameterValues initial;
  private final Inputs inputs;
  private final WorldStateMonitor world;
  private final ControllerParameters controllerParameters;
  private final Controller controller;
  private final RosGripper gripper;
  private final RefusalLog refusals;
  private final ArmOwner arm;
  private final Dispatcher dispatcher;
  private final PlanService plans;
  private final PlanService cycles;
  private final PlanService jobs;
  private final Optional<MarkerFeed> markers;

  /** False while the requests are the node's own, for practice. */
  private volatile boolean isReady;

  private boolean isSimulatedTime;
  private volatile double gripForce;

  CoverNode(Node node) {
    this.node = node;
    Map<String, Object> overrides = node.parameterOverrides(node.fullName());
    initial = NodeParameters.initial(overrides);
    overrides.keySet().stream()
        .filter(name -> !initial.names().contains(name))
        .forEach(name -> LOG.warn("ignoring {}: the parameters are {}", name, initial.names()));
    LoadedRoadmap roadmap = NodeParameters.load(initial);
    new WarmUp(roadmap).startLookups();
    watchLoop = node.createLoop("cover-watch");
    planLoop = node.createLoop("cover-plan");
    cycleLoop = node.createLoop("cover-cycle");
    moveLoop = node.createLoop("cover-move");
    slowLoop = node.createLoop("cover-parameters");
    inputs = new Inputs(node, watchLoop, initial.text(NodeParameters.JOINT_STATES), topic -> topic);
    world = inputs.world(NodeParameters.settings(initial));
    String controllerName = initial.text(NodeParameters.CONTROLLER);
    controllerParameters =
        new ControllerParameters(
            node, slowLoop, controllerName, List.of(ControllerParameters.SPLICING));
    controller =
        new RosController(node, watchLoop, controllerName, controllerParameters, world.clocks());
    gripper =
        new RosGripper(node, watchLoop, initial.text(NodeParameters.GRIPPER), () -> gripForce);
    inputs.listenToGripper(initial.text(NodeParameters.GRIPPER));
    Path home = NodeHome.of(node.fullName(), System::getenv);
    refusals = new RefusalLog(home, MAX_LOG_BYTES);
    arm =
        new ArmOwner(
            roadmap,
            new Devices(world, controller, gripper, new StateFile(home.resolve("workcell.state"))));
    dispatcher =
        new Dispatcher(
            arm,
            job -> Threads.background("cover-search", job).start(),
            refusal -> {
              if (isReady) {
                refusals.accept(refusal);
              }
            });
    plans = new PlanService(Request.Kind.MOTION, planLoop, dispatcher, inputs.clock());
    cycles = new PlanService(Request.Kind.PICK_PLACE, cycleLoop, dispatcher, inputs.clock());
    jobs = new PlanService(Request.Kind.JOB, cycleLoop, dispatcher, inputs.clock());
    configure(roadmap, initial);
    prepareReplies(roadmap, initial);
    markers =
        initial.flag(NodeParameters.MARKERS)
            ? Optional.of(new MarkerFeed(node, dispatcher, arm))
            : Optional.empty();
  }

  /** Warms the service path, then offers everything. */
  void start() {
    LoadedRoadmap roadmap = arm.roadmap();
    watchLoop.every(WATCH_PERIOD, arm::step);
    watchLoop.start();
    ServiceWarmUp.run(node, planLoop, plans, roadmap.scene().movable());
    dispatcher.reset();
    isReady = true;
    new ParameterServer(node, initial, inputs.clock(), this::apply).offer(slowLoop);
    node.describeTypes(slowLoop);
    slowLoop.every(DISCOVERY_PERIOD, gripper::discover);
    slowLoop.every(DISCOVERY_PERIOD, controllerParameters::refresh);
    slowLoop.every(
        DIAGNOSTICS_PERIOD,
        new Diagnostics(node, arm, dispatcher.statistics(), controller, gripper)::publish);
    slowLoop.every(MARKER_PERIOD, refusals::flush);
    if (MessageType.isInstalled(TRIGGER + "_Request")) {
      node.createService(slowLoop, TRIGGER, "~/clear_hand", (_, call) -> clearHand(call));
    }
    markers.ifPresent(feed -> slowLoop.every(MARKER_PERIOD, feed::update));
    ActionServer.serve(
        node,
        moveLoop,
        "cover_msgs/action/Move",
        "~/move",
        inputs.clock(),
        ActionGoal.handler(Request.Kind.MOTION, dispatcher, arm, planLoop));
    ActionServer.serve(
        node,
        moveLoop,
        "cover_msgs/action/PickPlace",
        "~/pick_place",
        inputs.clock(),
        ActionGoal.handler(Request.Kind.PICK_PLACE, dispatcher, arm, cycleLoop));
    ActionServer.serve(
        node,
        moveLoop,
        "cover_msgs/action/RunJob",
        "~/run_job",
        inputs.clock(),
        ActionGoal.handler(Request.Kind.JOB, dispatcher, arm, cycleLoop));
    node.createService(cycleLoop, "cover_msgs/srv/PlanJob", "~/plan_job", jobs::handle);
    node.createService(
        cycleLoop, "cover_msgs/srv/PlanPickPlace", "~/plan_pick_place", cycles::handle);
    node.createService(planLoop, PlanService.TYPE, "~/plan", plans::handle);
    List.of(planLoop, cycleLoop, moveLoop, slowLoop).forEach(EventLoop::start);
    LOG.info("ready: {}", describe(roadmap));
    new WarmUp(roadmap).startTheRest(dispatcher::isIdle);
  }

  /** Stops any motion and waits for it. When the time that launch allows is up, freezes the arm. */
  @Override
  public void close() {
    boolean wasBusy = !dispatcher.isIdle();
    arm.beginShutdown();
    markers.ifPresent(MarkerFeed::close);
    long deadline = System.nanoTime() + LONGEST_SHUTDOWN.toNanos();
    try {
      while (!dispatcher.isIdle() && System.nanoTime() - deadline < 0) {
        // The thread that watches the arm may be the one that failed.
        arm.step();
        Thread.sleep(WATCH_PERIOD);
      }
      arm.abandon();
      refusals.flush();
      Thread.sleep(wasBusy ? RESULT_FLUSH_TIME : Duration.ZERO);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void clearHand(Service.Call call) {
    try {
      arm.clearHand();
      LOG.info("an operator says that the hand is open and empty");
      call.respond(response -> response.setBool("success", true));
    } catch (RefusedException moving) {
      call.respond(response -> response.setString("message", moving.reason()));
    }
  }

  private void apply(ParameterValues values, Set<String> changed) {
    boolean isNewRoadmap = changed.contains(NodeParameters.ROADMAP.name());
    if (isNewRoadmap || values.flag(NodeParameters.USE_SIM_TIME) != isSimulatedTime) {
      try {
        arm.requireRest();
      } catch (RefusedException moving) {
        throw new BadInputException(moving.reason(), moving);
      }
    }
    LoadedRoadmap roadmap = isNewRoadmap ? NodeParameters.load(values) : arm.roadmap();
    configure(roadmap, values);
    if (isNewRoadmap || changed.contains(NodeParameters.SPEED.name())) {
      prepareReplies(roadmap, values);
    }
    if (isNewRoadmap) {
      LOG.info("now serving {}", describe(roadmap));
    }
  }

  private void prepareReplies(LoadedRoadmap roadmap, ParameterValues values) {
    plans.prepare(roadmap, values.number(NodeParameters.SPEED));
    cycles.prepare(roadmap, values.number(NodeParameters.SPEED));
    jobs.prepare(roadmap, values.number(NodeParameters.SPEED));
  }

  private void configure(LoadedRoadmap roadmap, ParameterValues values) {
    Map<String, String> frames =
        NodeParameters.obstacleFrames(values, roadmap.tasks().getFirst().lookup());
    try {
      arm.configure(roadmap, NodeParameters.settings(values), frames);
    } catch (RefusedException moving) {
      throw new BadInputException(moving.reason(), moving);
    }
    gripForce = values.number(NodeParameters.GRIP_FORCE);
    isSimulatedTime = values.flag(NodeParameters.USE_SIM_TIME);
    inputs.clock().useSimulatedTime(isSimulatedTime);
    inputs.follow(roadmap.scene().movable());
  }

  private static String describe(LoadedRoadmap roadmap) {
    return roadmap.tasks().stream()
        .map(
            task ->
                task.name()
                    + (task.picksAndPlaces()
                        ? ", which picks and places"
                        : " with " + task.storedPlans().size() + " paths"))
        .collect(Collectors.joining("; ", roadmap.scene().name() + ": ", ""));
  }
}
