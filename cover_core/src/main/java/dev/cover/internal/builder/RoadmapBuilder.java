package dev.cover.internal.builder;

import dev.cover.BadInputException;
import dev.cover.internal.builder.cycle.CycleBuilder;
import dev.cover.internal.builder.endpoints.NoCoverage;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.endpoints.ToolPoses;
import dev.cover.internal.builder.endpoints.WeightCheck;
import dev.cover.internal.builder.given.GivenGraph;
import dev.cover.internal.builder.given.GivenPathSelector;
import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.DemandedPath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.growth.CoverageLoop;
import dev.cover.internal.builder.optimization.FastPathSearch;
import dev.cover.internal.builder.optimization.PathPruner;
import dev.cover.internal.builder.proof.Certifier;
import dev.cover.internal.builder.setup.ArrangementSample;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.builder.setup.GivenPaths.Polyline;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.Demand;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Builds a roadmap for a scene, or measures paths that were made elsewhere. */
public final class RoadmapBuilder {
  /**
   * Tuning: the fraction of a task's time that may go to covering. The proof needs what is left.
   */
  private static final double COVERING = 0.5;

  /** Tuning: the fraction of the time then left that may go to finding quicker paths. */
  private static final double SHORTENING = 0.25;

  private final Scene scene;
  private final BuildOptions options;
  private final BuildListener listener;
  private final Workers workers;

  private RoadmapBuilder(
      Scene scene, BuildOptions options, BuildListener listener, Workers workers) {
    this.scene = scene;
    this.options = options;
    this.listener = listener;
    this.workers = workers;
  }

  /**
   * Plans, and proves what the paths cover.
   *
   * @throws BadInputException if a task has no usable start or goal, or no path among its fixed
   *     bodies
   */
  public static StoredRoadmap build(Scene scene, BuildOptions options, BuildListener listener) {
    try (Workers workers = new Workers(options.threads())) {
      return new RoadmapBuilder(scene, options, listener, workers).run(/* willGrow= */ true);
    }
  }

  /** The paper's coverage estimator: proves what the given paths cover, and plans nothing. */
  public static StoredRoadmap verify(
      Scene scene, GivenPaths paths, BuildOptions options, BuildListener listener) {
    try (Workers workers = new Workers(options.threads())) {
      return new RoadmapBuilder(scene, options.withGiven(paths), listener, workers)
          .run(/* willGrow= */ false);
    }
  }

  private StoredRoadmap run(boolean willGrow) {
    Deadline deadline = new Deadline(options.budget(), options.interrupted());
    List<Polyline> given = new ArrayList<>(options.given().polylines());
    options
        .earlier()
        .forEach(earlier -> given.addAll(GivenPaths.of(earlier, scene.robot()).polylines()));
    List<double[]> waypoints = given.stream().flatMap(line -> line.waypoints().stream()).toList();
    listener.stage("sampling arrangements");
    ArrangementSample sample = new ArrangementSample(scene, options.seed());
    listener.stage("solving the poses");
    List<Terminals> terminals =
        Terminals.solve(
            scene, new ToolPoses(scene, sample, workers, options.seed(), waypoints), listener);
    for (int i = 0; i < terminals.size(); i++) {
      WeightCheck.require(scene.tasks().get(i), terminals.get(i));
    }
    Set<Polyline> unused = new LinkedHashSet<>(given);
    List<TaskRoadmap> tasks = new ArrayList<>();
    for (Task task : scene.tasks()) {
      listener.stage(task.name() + ": preparing");
      Deadline own = deadline.portion(1.0 / (scene.tasks().size() - tasks.size()));
      if (task.picks()) {
        if (!willGrow) {
          throw new BadInputException(
              "task '%s' picks and places, so given paths cannot be verified for it; use `cover build`"
                  .formatted(task.name()));
        }
        tasks.add(
            new CycleBuilder(
                    scene, task, terminals.get(tasks.size()), options, workers, own, listener)
                .build());
        continue;
      }
      TaskContext context =
          new TaskContext(scene, task, terminals.get(tasks.size()), sample, workers);
      PathLibrary library = new PathLibrary(context);
      if (!given.isEmpty()) {
        GivenGraph graph = new GivenGraph(context, given, listener);
        graph.used().forEach(unused::remove);
        new GivenPathSelector(context, graph, library, willGrow)
            .addAll(workers, own.portion(COVERING), listener);
      }
      tasks.add(
          willGrow
              ? grow(context, library, own)
              : new Certifier(context, library, workers)
                  .certify(List.of(), options, StopReason.GIVEN, own, listener));
    }
    tasks.stream()
        .filter(RoadmapBuilder::solvesNothing)
        .forEach(roadmap -> listener.warn(NoCoverage.explain(scene, roadmap)));
    unused.stream().findFirst().ifPresent(first -> warnUnused(first, unused.size()));
    return new StoredRoadmap(scene, options.seed(), tasks);
  }

  private static boolean solvesNothing(TaskRoadmap roadmap) {
    return roadmap.coverage().sampled().value() == 0
        && !(roadmap instanceof CycleRoadmap cycles
            && (cycles.moved() > 0
                || cycles.absences().stream().anyMatch(one -> one.coverage().value() > 0)));
  }

  private TaskRoadmap grow(TaskContext context, PathLibrary library, Deadline deadline) {
    // With nothing movable there is nothing to prove.
    Deadline covering = deadline.portion(scene.movable().isEmpty() ? 1 : COVERING);
    List<Demand> demands = options.demands().on(context.task, context.starts, context.goals);
    StopReason reason =
        new CoverageLoop(context, library, demands, options, workers, covering, listener).run();
    boolean isCutShort = reason == StopReason.BUDGET || reason == StopReason.INTERRUPTED;
    if (!isCutShort) {
      reportCutOff(context, library);
    }
    Deadline shortening = deadline.portion(SHORTENING);
    if (options.refine() && !isCutShort) {
      new FastPathSearch(context, library).run(options.seed(), workers, shortening, listener);
    }
    reason = shortening.isExpired() ? shortening.reason() : reason;
    PathLibrary pruned = PathPruner.prune(context, library);
    Deadline restoring = deadline.portion(COVERING);
    List<DemandedPath> demanded = PathPruner.restore(context, pruned, library, demands, restoring);
    reason = demanded.size() < demands.size() ? restoring.reason() : reason;
    return new Certifier(context, pruned, workers)
        .certify(demanded, options, reason, deadline, listener);
  }

  /** Warns of poses that no path reaches even with nothing movable there. */
  private void reportCutOff(TaskContext context, PathLibrary library) {
    Set<String> reached = new HashSet<>();
    for (CandidatePath path : library.paths()) {
      reached.add(context.starts.get(path.start()).name());
      reached.add(context.goals.get(path.goal()).name());
    }
    Task task = context.task;
    if (reached.isEmpty()) {
      throw new BadInputException(
          "%s: task '%s' has no path among the fixed bodies that could be found. %s"
              .formatted(
                  task.to().getFirst().origin(),
                  task.name(),
                  NoCoverage.between(
                      scene, task, context.starts.getFirst(), context.goals.getFirst())));
    }
    context.ends().stream()
        .map(Terminal::name)
        .distinct()
        .filter(name -> !reached.contains(name))
        .forEach(
            name ->
                listener.warn(
                    "pose '%s' of task '%s' is free, but no path through the fixed bodies was found for it"
                        .formatted(name, task.name())));
  }

  private void warnUnused(Polyline first, int count) {
    listener.warn(
        "%s%s left out: no task's start is joined to one of its goals that way. A path must begin and end at the scene's poses"
            .formatted(first.origin(), count == 1 ? " is" : " and " + (count - 1) + " more are"));
  }
}
