package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.memory.Memory;
import dev.cover.internal.ros.memory.proto.Remembered;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The node's real code, as a simulation reaches it. No other class here knows how it is made. */
final class SimulatedNode {
  private static final double SEARCH_SECONDS = 60;

  /** Work for the node's other threads, such as searches, that has yet to be run. */
  final List<Runnable> background = new ArrayList<>();

  final Disk disk = new Disk();

  /** Nanoseconds for which every request has waited before it is served. */
  long age;

  /** The spots that every request names. */
  List<String> spots = List.of();

  /** Whether the next request for a job says that its spots were emptied. */
  boolean areSpotsEmptied;

  private Request.Kind picking;
  private WorldStateMonitor world;
  private ArmOwner arm;
  private Dispatcher dispatcher;
  boolean isAlive;

  /** Begins with nothing but what is on its disk. */
  void start(
      LoadedRoadmap roadmap, WorldStateMonitor newWorld, Controller controller, Gripper gripper) {
    world = newWorld;
    picking =
        roadmap.tasks().getFirst().task().isJob() ? Request.Kind.JOB : Request.Kind.PICK_PLACE;
    arm = new ArmOwner(roadmap, new Devices(world, controller, gripper, disk));
    dispatcher = new Dispatcher(arm, background::add, _ -> {});
    isAlive = true;
    load(roadmap);
  }

  void kill(boolean damagesState) {
    isAlive = false;
    background.clear();
    disk.kept = damagesState ? null : disk.kept;
  }

  /** Returns why it was refused; empty if it was not. */
  String clearHand() {
    try {
      arm.clearHand();
      return "";
    } catch (RefusedException refusal) {
      return refusal.reason();
    }
  }

  /** Sets the roadmap, and returns why that was refused; empty if it was not. */
  String load(LoadedRoadmap roadmap) {
    try {
      arm.configure(roadmap, world.settings(), Map.of());
      return "";
    } catch (RefusedException refusal) {
      return refusal.reason();
    }
  }

  void submit(Client client, List<ObstacleObservation> given) {
    Ask ask = client.ask;
    Request request =
        new Request(
            ask.verb().picksAndPlaces() ? picking : Request.Kind.MOTION,
            switch (ask.verb()) {
              case MOVE, START -> Request.Mode.FORWARD;
              case REVERSE -> Request.Mode.REVERSE;
              case MOVE_ON, RESUME -> Request.Mode.RESUME;
              case GO_BACK, PUT_BACK -> Request.Mode.GO_BACK;
              case GO_HOME -> Request.Mode.GO_HOME;
            },
            ask.task(),
            given,
            List.of(),
            List.of(),
            spots,
            ask.execute(),
            ask.maySearch() ? SEARCH_SECONDS : 0,
            areSpotsEmptied,
            world.now() - age);
    areSpotsEmptied = false;
    RequestCallback callback = new Relay(client);
    dispatcher.submit(request, callback).ifPresent(callback::finished);
  }

  void step() {
    if (isAlive) {
      arm.step();
    }
  }

  void beginShutdown() {
    arm.beginShutdown();
  }

  void abandon() {
    arm.abandon();
  }

  /** Seconds until the running motion ends. */
  double remaining() {
    return arm.progress().orElseThrow().remaining();
  }

  /** The first stored path of a plain task. */
  static Trajectory firstPath(LoadedRoadmap roadmap, int task) {
    return roadmap.tasks().get(task).storedPlans().getFirst().firstMove().trajectory();
  }

  static final class Disk implements Memory {
    /** Null if it is damaged. */
    Remembered.Workcell kept = Remembered.Workcell.getDefaultInstance();

    @Override
    public Optional<Remembered.Workcell> recall() {
      return Optional.ofNullable(kept);
    }

    @Override
    public void keep(Remembered.Workcell workcell, boolean mustOutlastPower) {
      kept = workcell;
    }
  }

  private record Relay(Client client) implements RequestCallback {
    @Override
    public void progress(Result soFar, Progress progress) {
      client.stage = stageOf(soFar);
    }

    @Override
    public void sent(Result soFar) {
      client.courses++;
    }

    @Override
    public boolean isCanceled() {
      return client.isCanceled();
    }

    @Override
    public void finished(Result result) {
      Plan plan = result.plan();
      List<Plan.Transfer> transfers = plan == null ? List.of() : plan.transfers();
      client.hear(
          new Client.Answer(
              result.code(),
              result.message(),
              result.isHolding(),
              stageOf(result),
              plan == null ? null : plan.firstMove().trajectory(),
              result.isFixedTime(),
              transfers.isEmpty() ? null : transfers.getFirst().placed().xyzYaw()));
    }

    private String stageOf(Result result) {
      return client.ask.verb().picksAndPlaces() && result.run() != null ? result.run().stage() : "";
    }
  }
}
