package dev.cover.internal.report;

import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.Lookup;
import dev.cover.internal.roadmap.RoadmapData;
import dev.cover.internal.roadmap.Route;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that the page's script shows, as JSON. Figures are worded here, as {@code info} words them.
 */
final class PageData {
  private static final int MAX_BLOCKED_CAUSES = 8;
  private static final int MAX_UNCOVERED_CAUSES = 3;

  private final RoadmapData roadmap;
  private final Scene scene;
  private final List<Stops> stops;
  private final Drawing drawing;

  PageData(RoadmapData roadmap, List<Stops> stops) {
    this.roadmap = roadmap;
    this.stops = stops;
    scene = roadmap.scene();
    drawing = new Drawing(scene.robot());
  }

  Json json() {
    return new Json()
        .put("scene", scene.name())
        .put("robot", scene.robot().name())
        .put("clearance", scene.clearance())
        .put("samples", Losses.SAMPLES)
        .put("obstacles", IntStream.range(0, stops.size()).mapToObj(this::obstacle).toList())
        .put("tasks", roadmap.tasks().stream().map(this::task).toList())
        .put("shapes", drawing.shapes());
  }

  private Json obstacle(int index) {
    Movable obstacle = scene.movable().get(index);
    PoseSpace space = PoseSpace.of(obstacle);
    return new Json()
        .put("name", obstacle.name())
        .put("shape", drawing.number(obstacle.shape()))
        .put("low", space.low())
        .put(
            "high", IntStream.range(0, 4).mapToObj(c -> obstacle.region().range(c).high()).toList())
        .put("width", space.width())
        .put("period", space.yawPeriod())
        .put("stops", IntStream.range(0, 4).mapToObj(stops.get(index)::along).toList());
  }

  private Json task(TaskRoadmap task) {
    Losses losses = new Losses(new Lookup(scene, task), stops);
    List<Json> starts = new ArrayList<>();
    for (int s = 0; s < task.starts().size(); s++) {
      starts.add(
          terminal(task, task.starts().get(s))
              .put("label", Wording.startName(task, s))
              .put("figures", figures(task.coverageByStart().get(s), JsonSummary.paths(task, s))));
    }
    List<Json> trees = new ArrayList<>();
    for (int i = 0; i < stops.size(); i++) {
      trees.add(new PageTree(task.trees().get(i), stops.get(i)).json());
    }
    return new Json()
        .put("name", task.task().name())
        .put("figures", figures(task.coverage(), task.paths().size()))
        .put("attainable", task.coverage().attainable())
        .put("stopped", Wording.stopped(task.stopReason()))
        .put("growth", task.growth())
        .put(
            "losses",
            losses.ranked(MAX_BLOCKED_CAUSES, MAX_UNCOVERED_CAUSES).stream()
                .map(c -> loss(losses, c))
                .toList())
        .put("gains", IntStream.range(0, stops.size()).mapToObj(losses::gainWithout).toList())
        .put("example", losses.solvedExample())
        .put(
            "fixed",
            task.task().fixed().stream().map(b -> drawing.solid(b.shape(), b.X_WS())).toList())
        .put("starts", starts)
        .put("goals", task.goals().stream().map(goal -> terminal(task, goal)).toList())
        .put("routes", task.paths().stream().map(this::path).toList())
        .put("words", 2 * task.words())
        .put("trees", trees);
  }

  private static Json figures(Coverage coverage, long paths) {
    return new Json()
        .put("relative", Wording.relative(coverage))
        .put("coverage", Wording.interval(coverage))
        .put("attainable", Wording.atMost(coverage.attainable()))
        .put("impossible", Wording.atLeast(coverage.impossible()))
        .put("unresolved", Wording.atMost(coverage.unresolved()))
        .put("sampled", Wording.sampled(coverage.sampled()))
        .put("paths", paths);
  }

  private static Json loss(Losses losses, Losses.Cause cause) {
    double fraction = losses.fraction(cause);
    String amount = fraction < 1e-4 ? "under 0.01 %" : Wording.about(fraction);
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
        .put("arm", drawing.arm(task.task().arm(), terminal.q()));
  }

  private Json path(Route path) {
    return new Json()
        .put("start", path.start())
        .put("goal", path.goal())
        .put("seconds", path.trajectory().duration())
        .put("tool", drawing.toolPath(path.trajectory()));
  }
}
