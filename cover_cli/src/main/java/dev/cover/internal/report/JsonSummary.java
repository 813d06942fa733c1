package dev.cover.internal.report;

import dev.cover.internal.cycle.WorkBound;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.RoadmapFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** A roadmap's figures as {@code build}, {@code info} and {@code verify} print them with --json. */
public final class JsonSummary {
  private JsonSummary() {}

  public static Json of(StoredRoadmap roadmap) {
    Scene scene = roadmap.scene();
    Json obstacles = new Json();
    scene.classes().forEach(obstacle -> obstacles.put(obstacle.className(), obstacle(obstacle)));
    Json tasks = new Json();
    roadmap.tasks().forEach(task -> tasks.put(task.task().name(), task(scene, task)));
    Json robot =
        new Json()
            .put("name", scene.robot().name())
            .put("base_frame", scene.robot().baseLink())
            .put("tool_frame", scene.robot().toolLink())
            .put("joint_names", scene.robot().jointNames())
            .put("chain", PageGeometry.chain(scene.robot()))
            .put("linkage", linkage(scene.robot().linkage()));
    return new Json()
        .put("format", RoadmapFile.FORMAT)
        .put("scene", scene.name())
        .put("source", scene.source())
        .put("seed", roadmap.seed())
        .put("robot", robot)
        .put("clearance", scene.clearance())
        .put("controller", scene.controller().map(JsonSummary::controller).orElse(null))
        .put("obstacles", obstacles)
        .put("tasks", tasks);
  }

  private static Json linkage(Linkage linkage) {
    Json followers = new Json();
    linkage
        .followers()
        .forEach(
            (joint, follower) ->
                followers.put(
                    joint,
                    new Json()
                        .put("multiplier", follower.multiplier())
                        .put("offset", follower.offset())));
    return new Json().put("lever", linkage.lever()).put("followers", followers);
  }

  private static Json controller(PdController controller) {
    return new Json()
        .put("stiffness", controller.stiffness())
        .put("damping", controller.damping())
        .put("feedforward", controller.feedforward());
  }

  private static Json load(Task task) {
    ArmDynamics.Load load =
        task.arm().dynamics().map(ArmDynamics::load).orElse(ArmDynamics.Load.NONE);
    return new Json().put("mass", load.mass()).put("xyz", load.p_T().toArray());
  }

  private static Json obstacle(Movable obstacle) {
    Json region = new Json();
    for (int c = 0; c < FigureFormat.COORDINATES.size(); c++) {
      Region.Range range = obstacle.region().range(c);
      region.put(FigureFormat.COORDINATES.get(c), new double[] {range.low(), range.high()});
    }
    return new Json()
        .put("shape", FigureFormat.kind(obstacle))
        .put("count", obstacle.isCounted() ? Integer.valueOf(obstacle.count()) : null)
        .put("region", region)
        .put("tolerance", obstacle.tolerance())
        .put("mass", obstacle.mass());
  }

  private static Json task(Scene scene, TaskRoadmap task) {
    Json fingers = new Json();
    new TreeMap<>(task.task().arm().fingers()).forEach(fingers::put);
    return switch (Lookup.of(scene, task)) {
      case PathLookup paths -> storedPaths(paths, fingers);
      case CycleLookup cycles -> cycles(cycles).put("fingers", fingers);
    };
  }

  private static Json storedPaths(PathLookup lookup, Json fingers) {
    PathRoadmap task = lookup.taskRoadmap();
    List<Json> starts = new ArrayList<>();
    for (int s = 0; s < task.starts().size(); s++) {
      Json start = terminal(task.starts().get(s));
      starts.add(withCoverage(start, task.coverageByStart().get(s)).put("paths", paths(task, s)));
    }

    return MotionFigures.of(lookup)
        .addTo(withCoverage(new Json(), task.coverage()))
        .put("vertices", task.vertices())
        .put("edges", task.edges().size())
        .put("paths", task.paths().size())
        .put("leaves", leaves(task))
        .put("cuts", cuts(task))
        .put("lookup_bound", bound(lookup.workBound()))
        .put("snapped_walk_bound", bound(lookup.snappedWalkBound()))
        .put("stop_reason", task.stopReason().name().toLowerCase(Locale.ROOT))
        .put("fingers", fingers)
        .put("load", load(task.task()))
        .put("starts", starts)
        .put("goals", task.goals().stream().map(JsonSummary::terminal).toList());
  }

  private static Json cycles(CycleLookup lookup) {
    CycleRoadmap task = lookup.taskRoadmap();
    List<Json> moves =
        task.task().moves().stream().map(move -> move(new Json(), lookup.scene(), move)).toList();
    Coverage.Estimate solved = task.coverage();
    WorkBound bound = WorkBound.of(task.task());
    Json json = MotionFigures.of(lookup).addTo(new Json());
    if (task.task().isJob()) {
      json.put("moves", moves).put("moved", task.moved());
    } else {
      move(json, lookup.scene(), task.task().moves().getFirst());
    }
    return json.put(
            "coverage",
            new Json()
                .put("lower", solved.lower())
                .put("upper", solved.upper())
                .put("sampled", true)
                .put("confidence", Coverage.Estimate.CONFIDENCE))
        .put("sampled", estimate(solved))
        .put("graspable", estimate(task.graspable()))
        .put(
            "without",
            task.absences().stream()
                .map(
                    one ->
                        new Json()
                            .put("absent", one.classes())
                            .put("sampled", estimate(one.coverage())))
                .toList())
        .put("postures", task.sum(CycleLibrary::postureCount))
        .put("releases", task.sum(library -> library.releases().size()))
        .put("routes", task.sum(CycleLibrary::routeCount))
        .put(
            "lookup_bound",
            new Json()
                .put("postures", bound.attempts())
                .put("releases", bound.releases())
                .put("placements", bound.placements()))
        .put("stop_reason", task.stopReason().name().toLowerCase(Locale.ROOT))
        .put("starts", task.starts().stream().map(JsonSummary::terminal).toList())
        .put("goals", task.goals().stream().map(JsonSummary::terminal).toList());
  }

  private static Json move(Json json, Scene scene, PickAndPlace move) {
    return json.put("object", scene.movable().get(move.object()).className())
        .put("grasps", move.grasps().stream().map(PickAndPlace.Grasp::name).toList())
        .put("grips", grips(move))
        .put("spots", move.spots().stream().map(PickAndPlace.Spot::name).toList());
  }

  /** For each grasp, the tool's position in the object's frame and the fingers' opening on it. */
  private static Json grips(PickAndPlace job) {
    Json grips = new Json();
    for (PickAndPlace.Grasp grasp : job.grasps()) {
      double[] xyz = grasp.X_OT().apply(Vector3D.ZERO).toArray();
      grips.put(grasp.name(), new Json().put("xyz", xyz).put("closed", grasp.closed()));
    }
    return grips;
  }

  private static Json estimate(Coverage.Estimate sampled) {
    return new Json()
        .put("value", sampled.value())
        .put("low", sampled.lower())
        .put("high", sampled.upper())
        .put("samples", sampled.samples());
  }

  private static Json terminal(Terminal terminal) {
    return new Json().put("name", terminal.name()).put("joints", terminal.q());
  }

  private static Json withCoverage(Json json, Coverage.Proved coverage) {
    Coverage.Estimate sampled = coverage.sampled();
    OptionalDouble relative = coverage.relative();
    return json.put(
            "coverage", new Json().put("lower", coverage.lower()).put("upper", coverage.upper()))
        .put("attainable", coverage.attainable())
        .put("relative", relative.isPresent() ? Double.valueOf(relative.getAsDouble()) : null)
        .put("impossible", coverage.impossible())
        .put("unresolved", coverage.unresolved())
        .put("sampled", estimate(sampled));
  }

  static long paths(PathRoadmap task, int start) {
    return task.paths().stream().filter(path -> path.start() == start).count();
  }

  static int leaves(PathRoadmap task) {
    return task.trees().stream().mapToInt(tree -> (tree.nodes().length + 1) / 2).sum();
  }

  static int cuts(PathRoadmap task) {
    return task.trees().stream().mapToInt(tree -> tree.cutSignatures().length).sum();
  }

  private static Json bound(PathLookup.WorkBound bound) {
    return new Json()
        .put("table_reads", bound.tableReads())
        .put("plane_tests", bound.planeTests())
        .put("word_operations", bound.wordOperations());
  }
}
