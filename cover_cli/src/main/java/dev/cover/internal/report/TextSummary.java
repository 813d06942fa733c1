package dev.cover.internal.report;

import dev.cover.internal.cycle.WorkBound;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.ErrorMessages;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.CycleLibrary;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.text.Numbers;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A roadmap's figures for a terminal. */
public final class TextSummary {
  private final StringBuilder text = new StringBuilder();

  private TextSummary() {}

  /** Whole lines: the scene, then each task. */
  public static String of(StoredRoadmap roadmap) {
    TextSummary summary = new TextSummary();
    summary.scene(roadmap);
    roadmap.tasks().forEach(task -> summary.task(roadmap.scene(), task));
    return summary.text.toString();
  }

  private void scene(StoredRoadmap roadmap) {
    Scene scene = roadmap.scene();
    text.append("Scene ").append(scene.name()).append('\n');
    row(
        "robot",
        String.format(
            Locale.ROOT, "%s, %d joints", scene.robot().name(), scene.robot().joints().size()));
    row("clearance", String.format(Locale.ROOT, "%s m", Numbers.show(scene.clearance())));
    row("seed", String.format(Locale.ROOT, "%d", roadmap.seed()));
    for (Movable obstacle : scene.classes()) {
      row(
          "obstacle",
          String.format(
              Locale.ROOT,
              "%s: %s; %s; tolerance %s m",
              obstacle.className(),
              FigureFormat.kind(obstacle)
                  + (obstacle.isCounted() ? ", up to " + obstacle.count() : ""),
              FigureFormat.region(obstacle.region()),
              Numbers.show(obstacle.tolerance())));
    }
  }

  private void task(Scene scene, TaskRoadmap task) {

    text.append("\nTask ").append(task.task().name());
    text.append(": from ").append(names(task.starts()));
    text.append(" to ").append(names(task.goals())).append('\n');
    switch (Lookup.of(scene, task)) {
      case PathLookup paths -> paths(paths);
      case CycleLookup cycles -> cycles(cycles);
    }
    row("build ended", FigureFormat.stopped(task.stopReason()));
  }

  private void paths(PathLookup lookup) {
    PathRoadmap task = lookup.taskRoadmap();
    Coverage.Proved coverage = task.coverage();
    row(
        "coverage",
        String.format(Locale.ROOT, "%s of all arrangements", FigureFormat.interval(coverage)));
    row(
        "attainable",
        String.format(
            Locale.ROOT,
            "%s at most leave a start and a goal free",
            FigureFormat.atMost(coverage.attainable())));
    row("relative", FigureFormat.relative(coverage));
    row(
        "the rest",
        String.format(
            Locale.ROOT,
            "%s impossible, %s unresolved",
            FigureFormat.atLeast(coverage.impossible()),
            FigureFormat.atMost(coverage.unresolved())));
    row("sampled", FigureFormat.sampled(coverage.sampled()));
    for (int s = 0; task.starts().size() > 1 && s < task.starts().size(); s++) {
      Coverage.Proved own = task.coverageByStart().get(s);
      row(
          "start",
          String.format(
              Locale.ROOT,
              "%s: coverage %s, attainable %s, relative %s, paths %d",
              FigureFormat.startName(task, s),
              FigureFormat.interval(own),
              FigureFormat.atMost(own.attainable()),
              FigureFormat.relative(own),
              JsonSummary.paths(task, s)));
    }
    MotionFigures motions = MotionFigures.of(lookup);
    row("durations", motions.durations());
    row("deviation", motions.tracking());
    row(
        "roadmap",
        String.format(
            Locale.ROOT,
            "%d vertices, %d edges, %d paths",
            task.vertices(),
            task.edges().size(),
            task.paths().size()));
    row(
        "trees",
        String.format(
            Locale.ROOT, "%d leaves, %d cuts", JsonSummary.leaves(task), JsonSummary.cuts(task)));

    row("lookup bound", bound(lookup.workBound()));
    PathLookup.WorkBound walk = lookup.snappedWalkBound();
    if (walk.tableReads() > 0) {
      row("if snapped", "up to " + bound(walk) + " more");
    }
  }

  private static String bound(PathLookup.WorkBound bound) {
    return String.format(
        Locale.ROOT,
        "%d table reads, %d plane tests, %d word operations",
        bound.tableReads(),
        bound.planeTests(),
        bound.wordOperations());
  }

  private void cycles(CycleLookup lookup) {
    CycleRoadmap task = lookup.taskRoadmap();
    for (PickAndPlace job : task.task().moves()) {
      row(
          "picks",
          lookup.scene().movable().get(job.object()).className()
              + " from "
              + job.pick().support()
              + ", by "
              + job.grasps().stream()
                  .map(PickAndPlace.Grasp::name)
                  .collect(Collectors.joining(", ")));
      row(
          "places",
          "on "
              + job.place().support()
              + ", at "
              + job.spots().stream()
                  .map(PickAndPlace.Spot::name)
                  .collect(Collectors.joining(", ")));
    }
    row("coverage", "sampled, not proved: " + FigureFormat.sampled(task.coverage()));
    if (task.task().isJob()) {
      row("moved", FigureFormat.about(task.moved()) + " of the objects, on average");
    }
    row("graspable", FigureFormat.sampled(task.graspable()));
    task.absences()
        .forEach(
            one ->
                row(
                    "without",
                    ErrorMessages.list(one.classes())
                        + ": "
                        + FigureFormat.sampled(one.coverage())));
    MotionFigures motions = MotionFigures.of(lookup);
    row("durations", motions.durations());
    row("deviation", motions.tracking());
    row(
        "library",
        String.format(
            Locale.ROOT,
            "%d postures, %d releases, %d routes",
            task.sum(CycleLibrary::postureCount),
            task.sum(library -> library.releases().size()),
            task.sum(CycleLibrary::routeCount)));
    WorkBound bound = WorkBound.of(task.task());
    row(
        "lookup bound",
        String.format(
            Locale.ROOT,
            "%d postures tried, %d releases tried, %d placements of the arm in proofs",
            bound.attempts(),
            bound.releases(),
            bound.placements()));
    WorkBound most = WorkBound.fromJoints(task.task());
    row(
        "from joints",
        "%s postures, %s releases, %s placements"
            .formatted(most.attempts(), most.releases(), most.placements()));
  }

  private static String names(List<Terminal> terminals) {
    return terminals.stream().map(Terminal::name).distinct().collect(Collectors.joining(", "));
  }

  private void row(String label, String value) {
    text.append("  ").append(label).append(" ".repeat(14 - label.length()));
    text.append(value).append('\n');
  }
}
