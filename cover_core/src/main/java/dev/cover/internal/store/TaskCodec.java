package dev.cover.internal.store;

import com.google.protobuf.ByteString;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.proto.Stored;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Stores one task's paths and figures, and refuses on reading what could not be executed. */
final class TaskCodec {
  /**
   * A tolerance on input: how far a trajectory's ends may be from rest at their start and goal, and
   * a coverage outside its range, each in its own unit. It allows for arithmetic alone.
   */
  private static final double ROUNDING = 1e-7;

  private TaskCodec() {}

  static Stored.TaskRoadmap encode(TaskRoadmap task) {
    Stored.TaskRoadmap.Builder stored =
        Stored.TaskRoadmap.newBuilder()
            .addAllGrowth(ProtoFields.list(task.growth()))
            .setStopReason(Stored.TaskRoadmap.StopReason.valueOf(task.stopReason().name()));
    task.starts().forEach(start -> stored.addStarts(encode(start)));
    task.goals().forEach(goal -> stored.addGoals(encode(goal)));
    switch (task) {
      case PathRoadmap paths -> {
        stored.setVertices(paths.vertices()).setCoverage(encode(paths.coverage()));
        paths.edges().forEach(edge -> stored.addEdges(ProtoFields.bytes(edge.control())));
        paths.paths().forEach(path -> stored.addRoutes(encode(path)));
        paths.trees().forEach(tree -> stored.addTrees(TreeCodec.encode(tree)));
        paths.coverageByStart().forEach(coverage -> stored.addCoverageByStart(encode(coverage)));
      }
      case CycleRoadmap cycles -> encode(cycles, stored);
    }
    return stored.build();
  }

  private static void encode(CycleRoadmap cycles, Stored.TaskRoadmap.Builder stored) {
    cycles.libraries().forEach(library -> stored.addCycles(CycleCodec.encode(library)));
    stored.getCyclesBuilder(0).setGraspable(hits(cycles.graspable()));
    stored
        .setCoverage(encode(new Coverage.Proved(0, 1, 1, cycles.coverage())))
        .setMoved(cycles.moved());
    for (CycleRoadmap.Absence absence : cycles.absences()) {
      stored
          .addAbsencesBuilder()
          .addAllClasses(absence.classes())
          .setSolved(hits(absence.coverage()))
          .setSamples(absence.coverage().samples());
    }
  }

  private static int hits(Coverage.Estimate estimate) {
    return (int) Math.round(estimate.value() * estimate.samples());
  }

  private static Coverage.Estimate estimate(int hits, int samples) {
    ProtoFields.require(
        samples > 0 && hits >= 0 && hits <= samples, "its coverage figures contradict each other");
    return Coverage.Estimate.of(hits, samples);
  }

  private static Stored.Terminal.Builder encode(Terminal terminal) {
    return Stored.Terminal.newBuilder()
        .setName(terminal.name())
        .addAllJoints(ProtoFields.list(terminal.q()));
  }

  private static Stored.Route.Builder encode(StoredPath path) {
    Trajectory trajectory = path.trajectory();
    return Stored.Route.newBuilder()
        .setStart(path.start())
        .setGoal(path.goal())
        .addAllEdges(ProtoFields.list(path.edges()))
        .addAllTimes(ProtoFields.list(trajectory.times()))
        .setPositions(ProtoFields.bytes(trajectory.positions()))
        .setVelocities(ProtoFields.bytes(trajectory.velocities()))
        .setAccelerations(ProtoFields.bytes(trajectory.accelerations()));
  }

  private static Stored.Coverage.Builder encode(Coverage.Proved coverage) {
    return Stored.Coverage.newBuilder()
        .setLower(coverage.lower())
        .setUpper(coverage.upper())
        .setAttainable(coverage.attainable())
        .setSampled(coverage.sampled().value())
        .setSampledLow(coverage.sampled().lower())
        .setSampledHigh(coverage.sampled().upper())
        .setSamples(coverage.sampled().samples());
  }

  static TaskRoadmap decode(Scene scene, Task task, Stored.TaskRoadmap stored) {
    Robot robot = scene.robot();
    List<Terminal> starts = terminals(stored.getStartsList(), robot);
    List<Terminal> goals = terminals(stored.getGoalsList(), robot);
    Coverage.Proved coverage = coverage(stored.getCoverage());
    double[] growth = ProtoFields.doubles(stored.getGrowthList());
    StopReason reason = stopReason(stored.getStopReason());
    if (task.picks()) {
      ProtoFields.require(stored.getCyclesCount() == task.moves().size(), "a move has no library");
      return new CycleRoadmap(
          task,
          starts,
          goals,
          IntStream.range(0, task.moves().size())
              .mapToObj(i -> CycleCodec.decode(stored.getCycles(i), scene, task.moves().get(i)))
              .toList(),
          coverage.sampled(),
          estimate(stored.getCycles(0).getGraspable(), coverage.sampled().samples()),
          fraction(stored.getMoved()),
          stored.getAbsencesList().stream()
              .map(
                  one ->
                      new CycleRoadmap.Absence(
                          List.copyOf(one.getClassesList()),
                          estimate(one.getSolved(), one.getSamples())))
              .toList(),
          growth,
          reason);
    }
    List<Curve> edges = new ArrayList<>();
    for (ByteString edge : stored.getEdgesList()) {
      edges.add(new Curve(ProtoFields.rows(edge, robot.joints().size())));
    }
    List<StoredPath> paths = new ArrayList<>();
    for (Stored.Route path : stored.getRoutesList()) {
      int start = ProtoFields.index(path.getStart(), starts.size(), "start");
      int goal = ProtoFields.index(path.getGoal(), goals.size(), "goal");
      Trajectory trajectory = trajectory(path, robot);
      checkEnd(trajectory, 0, starts.get(start));
      checkEnd(trajectory, trajectory.times().length - 1, goals.get(goal));
      int[] numbers = ProtoFields.indices(path.getEdgesList(), edges.size(), "edge");
      paths.add(new StoredPath(start, goal, numbers, trajectory));
    }
    ProtoFields.require(
        stored.getTreesCount() == scene.movable().size(), "an obstacle has no tree");
    int words = Math.ceilDiv(paths.size() + starts.size() + goals.size(), Long.SIZE);
    List<PoseTree> trees = new ArrayList<>();
    for (Movable obstacle : scene.movable()) {
      trees.add(TreeCodec.decode(stored.getTrees(trees.size()), PoseSpace.of(obstacle), words));
    }
    ProtoFields.require(
        stored.getCoverageByStartCount() == starts.size(), "a start has no coverage");
    ProtoFields.require(stored.getVertices() >= 0, "the number of vertices is negative");
    return new PathRoadmap(
        task,
        starts,
        goals,
        stored.getVertices(),
        List.copyOf(edges),
        List.copyOf(paths),
        List.copyOf(trees),
        coverage,
        stored.getCoverageByStartList().stream().map(TaskCodec::coverage).toList(),
        growth,
        reason);
  }

  private static List<Terminal> terminals(List<Stored.Terminal> stored, Robot robot) {
    ProtoFields.require(!stored.isEmpty(), "a task has no start or no goal");
    List<Terminal> terminals = new ArrayList<>();
    for (Stored.Terminal terminal : stored) {
      double[] q = ProtoFields.doubles(terminal.getJointsList(), robot.joints().size());
      terminals.add(new Terminal(terminal.getName(), q));
    }
    return List.copyOf(terminals);
  }

  private static Trajectory trajectory(Stored.Route stored, Robot robot) {
    int joints = robot.joints().size();
    double[] times = ProtoFields.doubles(stored.getTimesList());
    Trajectory trajectory =
        new Trajectory(
            times,
            ProtoFields.rows(stored.getPositions(), joints),
            ProtoFields.rows(stored.getVelocities(), joints),
            ProtoFields.rows(stored.getAccelerations(), joints));
    ProtoFields.require(
        trajectory.positions().length == times.length
            && trajectory.velocities().length == times.length
            && trajectory.accelerations().length == times.length,
        "a trajectory's points are incomplete");
    boolean rising = times[0] >= 0;
    for (int i = 1; i < times.length; i++) {
      rising &= Math.round(times[i] * 1e9) > Math.round(times[i - 1] * 1e9);
    }
    ProtoFields.require(rising, "a trajectory's times do not rise");
    Optional<String> violation = LimitChecker.violation(robot, trajectory);
    if (violation.isPresent()) {
      throw new ProtoFields.ImpossibleException("in a trajectory, " + violation.get());
    }
    return trajectory;
  }

  private static void checkEnd(Trajectory trajectory, int point, Terminal terminal) {
    for (int j = 0; j < terminal.q().length; j++) {
      ProtoFields.require(
          Math.abs(trajectory.positions()[point][j] - terminal.q()[j]) <= ROUNDING
              && Math.abs(trajectory.velocities()[point][j]) <= ROUNDING
              && Math.abs(trajectory.accelerations()[point][j]) <= ROUNDING,
          "a trajectory is not at rest at its start or its goal");
    }
  }

  private static Coverage.Proved coverage(Stored.Coverage stored) {
    ProtoFields.require(
        stored.getLower() <= Math.min(stored.getUpper(), stored.getAttainable()) + ROUNDING
            && stored.getSamples() >= 0,
        "its coverage figures contradict each other");
    return new Coverage.Proved(
        fraction(stored.getLower()),
        fraction(stored.getUpper()),
        fraction(stored.getAttainable()),
        new Coverage.Estimate(
            fraction(stored.getSampled()),
            fraction(stored.getSampledLow()),
            fraction(stored.getSampledHigh()),
            stored.getSamples()));
  }

  private static double fraction(double value) {
    ProtoFields.require(
        value >= -ROUNDING && value <= 1 + ROUNDING, "a coverage is not from 0 to 1");
    return value;
  }

  private static StopReason stopReason(Stored.TaskRoadmap.StopReason stored) {
    for (StopReason reason : StopReason.values()) {
      if (reason.name().equals(stored.name())) {
        return reason;
      }
    }
    throw new ProtoFields.ImpossibleException("its build ended for no known reason");
  }
}
