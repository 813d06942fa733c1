package dev.cover.internal.report;

import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that the page's script shows, as JSON. Figures are worded here, as {@code info} words them.
 */
final class PageData {
  private static final int MAX_BLOCKED_CAUSES = 8;
  private static final int MAX_UNCOVERED_CAUSES = 3;

  private final StoredRoadmap roadmap;
  private final Scene scene;
  private final List<SliceLevels> levels;
  private final List<double @Nullable []> given;
  private final PageGeometry geometry;

  PageData(StoredRoadmap roadmap, List<SliceLevels> levels, List<double @Nullable []> given) {
    this.given = given;
    this.roadmap = roadmap;
    this.levels = levels;
    scene = roadmap.scene();
    geometry = new PageGeometry(scene.robot());
  }

  Json json() {
    return new Json()
        .put("scene", scene.name())
        .put("robot", scene.robot().name())
        .put("clearance", scene.clearance())
        .put("samples", CoverageLosses.SAMPLES)
        .put("obstacles", IntStream.range(0, levels.size()).mapToObj(this::obstacle).toList())
        .put("tasks", roadmap.tasks().stream().map(this::task).toList())
        .put("shapes", geometry.shapes());
  }

  private Json obstacle(int index) {
    Movable obstacle = scene.movable().get(index);
    PoseSpace space = PoseSpace.of(obstacle);
    return new Json()
        .put("name", obstacle.name())
        .put("kind", obstacle.className())
        .put("shape", geometry.number(obstacle))
        .put("low", space.low())
        .put(
            "high", IntStream.range(0, 4).mapToObj(c -> obstacle.region().range(c).high()).toList())
        .put("width", space.width())
        .put("period", space.yawPeriod())
        .put("stops", IntStream.range(0, 4).mapToObj(levels.get(index)::along).toList());
  }

  private Json task(TaskRoadmap task) {
    Lookup lookup = Lookup.of(scene, task);
    Json json =
        switch (lookup) {
          case PathLookup paths -> paths(paths);
          case CycleLookup cycles -> cycles(cycles);
        };
    return json.put("name", task.task().name())
        .put("stopped", FigureFormat.stopped(task.stopReason()))
        .put("motions", MotionFigures.of(lookup).sentences())
        .put(
            "fixed",
            task.task().fixed().stream().map(b -> geometry.solid(b.shape(), b.X_WS())).toList())
        .put("goals", task.goals().stream().map(goal -> terminal(task, goal)).toList());
  }

  private Json cycles(CycleLookup lookup) {
    TaskRoadmap task = lookup.taskRoadmap();
    return new Json()
        .put("starts", task.starts().stream().map(start -> terminal(task, start)).toList())
        .put("fetch", new PageCycles(lookup, geometry).json(given));
  }

  private Json paths(PathLookup lookup) {
    PathRoadmap task = lookup.taskRoadmap();
    CoverageLosses losses = new CoverageLosses(lookup, levels);
    List<Json> starts = new ArrayList<>();
    for (int s = 0; s < task.starts().size(); s++) {
      starts.add(
          terminal(task, task.starts().get(s))
              .put("label", FigureFormat.startName(task, s))
              .put("figures", figures(task.coverageByStart().get(s), JsonSummary.paths(task, s))));
    }
    List<Json> trees = new ArrayList<>();
    for (int i = 0; i < levels.size(); i++) {
      trees.add(new PageTree(task.trees().get(i), levels.get(i)).json());
    }
    return new Json()
        .put("figures", figures(task.coverage(), task.paths().size()))
        .put("attainable", task.coverage().attainable())
        .put("growth", task.growth())
        .put(
            "losses",
            losses.ranked(MAX_BLOCKED_CAUSES, MAX_UNCOVERED_CAUSES).stream()
                .map(c -> loss(losses, c))
                .toList())
        .put("gains", IntStream.range(0, levels.size()).mapToObj(losses::gainWithout).toList())
        .put("example", losses.solvedExample())
        .put("starts", starts)
        .put("routes", task.paths().stream().map(this::path).toList())
        .put("words", 2 * task.words())
        .put("trees", trees);
  }

  private static Json figures(Coverage.Proved coverage, long paths) {
    return new Json()
        .put("relative", FigureFormat.relative(coverage))
        .put("coverage", FigureFormat.interval(coverage))
        .put("attainable", FigureFormat.atMost(coverage.attainable()))
        .put("impossible", FigureFormat.atLeast(coverage.impossible()))
        .put("unresolved", FigureFormat.atMost(coverage.unresolved()))
        .put("sampled", FigureFormat.sampled(coverage.sampled()))
        .put("paths", paths);
  }

  private static Json loss(CoverageLosses losses, CoverageLosses.Cause cause) {
    double fraction = losses.fraction(cause);
    String amount = fraction < 1e-4 ? "under 0.01 %" : FigureFormat.about(fraction);
    return new Json()
        .put("text", losses.describe(cause) + " in " + amount + " of arrangements")
        .put("status", cause.status().label())
        .put("share", fraction)
        .put("example", losses.example(cause));
  }

  private Json terminal(TaskRoadmap task, Terminal terminal) {
    return new Json()
        .put("name", terminal.name())
        .put("joints", terminal.q())
        .put("arm", geometry.arm(task.task().arm(), terminal.q()));
  }

  private Json path(StoredPath path) {
    return new Json()
        .put("start", path.start())
        .put("goal", path.goal())
        .put("seconds", path.trajectory().duration())
        .put("tool", geometry.toolPath(path.trajectory()));
  }
}
