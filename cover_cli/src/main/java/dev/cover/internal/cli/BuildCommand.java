package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.exchange.PathsReader;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import dev.cover.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code cover build}. */
@Command(
    description = {
      "Builds a roadmap for a scene.",
      "It ends at the target, when nothing more can be gained, or at the budget. Ctrl-C ends it"
          + " early, and writes the sound roadmap reached so far."
    },
    sortOptions = false)
@SuppressWarnings("NullAway.Init")
final class BuildCommand implements Callable<Integer> {
  /** Tuning: about what writing the file and working out its summary take. */
  private static final Duration CLOSING_TIME = Duration.ofSeconds(1);

  private final BuildOptions defaults = BuildOptions.defaults();

  @ParentCommand Main main;

  @Parameters(paramLabel = "SCENE", description = "The scene file.")
  Path sceneFile;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The roadmap file to write.")
  Path output;

  @Option(names = "--seed", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  long seed = defaults.seed();

  @Option(
      names = "--budget",
      paramLabel = "SECONDS",
      description = "Ends about then, with what it has. Default: ${DEFAULT-VALUE}.")
  double budget = (double) defaults.budget().toSeconds();

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  int threads = defaults.threads();

  @Option(
      names = "--target",
      paramLabel = "SHARE",
      description = "The relative coverage at which to end. Default: ${DEFAULT-VALUE}.")
  double target = defaults.target();

  @Option(
      names = "--from",
      paramLabel = "FILE",
      description = "Starts from an earlier roadmap, or from paths as verify reads them.")
  List<Path> sources = new ArrayList<>();

  @Option(
      names = "--cover",
      paramLabel = "LINES",
      description =
          "Covers the arrangements of a batch, such as the node's refusals, whatever the target.")
  List<Path> batches = new ArrayList<>();

  @Option(
      names = "--if-changed",
      description =
          "Keeps FILE if it is a finished build of this very scene, robot and seed, and leaves no line to cover.")
  boolean ifChanged;

  @Mixin SummaryOption summary;

  @Override
  public Integer call() throws IOException {
    if (target <= 0 || target > 1) {
      throw new BadInputException(
          "--target is " + Numbers.show(target) + "; give a share above 0 and at most 1, as 0.99");
    }
    BuildOptions options =
        defaults
            .withSeed(seed)
            .withBudget(Arguments.seconds(budget, "--budget"))
            .withThreads(Arguments.threads(threads))
            .withTarget(target);
    List<Path> foreign = sources.stream().filter(file -> !RoadmapFile.isRoadmap(file)).toList();
    Arguments.checkOutput(
        output, Stream.of(List.of(sceneFile), foreign, batches).flatMap(List::stream).toList());
    Outcome outcome;
    try (BuildProgress progress = new BuildProgress()) {
      outcome = buildIfNeeded(options, foreign, progress);
      outcome.tally.warn(progress::warn);
    }
    summary.print(main.out, outcome.roadmap, output, batches.isEmpty() ? null : outcome.tally);
    return Main.DONE;
  }

  private record Outcome(StoredRoadmap roadmap, DemandFiles.Tally tally) {}

  private Outcome buildIfNeeded(BuildOptions options, List<Path> foreign, BuildProgress progress) {
    Scene scene = SceneReader.read(sceneFile, progress::warn);
    DemandFiles demands = new DemandFiles(scene, batches, progress::warn);
    StoredRoadmap roadmap = ifChanged ? current(scene) : null;
    if (roadmap != null) {
      DemandFiles.Tally tally = demands.tally(roadmap);
      if (tally.uncovered().isEmpty()) {
        progress.note(output + " is up to date");
        return new Outcome(roadmap, tally);
      }
    }
    List<StoredRoadmap> earlier =
        sources.stream().filter(RoadmapFile::isRoadmap).map(RoadmapFile::read).toList();
    GivenPaths given = given(foreign, scene, progress);
    roadmap =
        build(scene, options.withEarlier(earlier).withGiven(given).withDemands(demands), progress);
    progress.stage("looking up the lines to cover");
    return new Outcome(roadmap, demands.tally(roadmap));
  }

  private StoredRoadmap build(Scene scene, BuildOptions options, BuildProgress progress) {
    try (Interrupt interrupt =
        new Interrupt(() -> progress.note("interrupted: finishing the roadmap reached so far"))) {
      progress.note("building " + scene.name() + "; Ctrl-C ends it early, with what it has");
      // Reading counts against the budget too, and so do writing and the summary.
      Duration closing = Collections.min(List.of(CLOSING_TIME, options.budget().dividedBy(5)));
      Duration left = options.budget().minus(progress.elapsed()).minus(closing);
      StoredRoadmap roadmap =
          RoadmapBuilder.build(
              scene,
              options
                  .withBudget(left.isPositive() ? left : Duration.ofNanos(1))
                  .withInterrupted(interrupt::isSignalled),
              progress);
      progress.stage("writing " + output);
      RoadmapFile.write(roadmap, output);
      progress.note("wrote " + output);
      return roadmap;
    }
  }

  private static GivenPaths given(List<Path> files, Scene scene, BuildProgress progress) {
    return new GivenPaths(
        files.stream()
            .map(file -> PathsReader.read(file, scene.robot(), progress::warn))
            .flatMap(paths -> paths.polylines().stream())
            .toList());
  }

  /** The roadmap in the output file, unless it has to be built again. */
  private @Nullable StoredRoadmap current(Scene scene) {
    try {
      StoredRoadmap stored = RoadmapFile.read(output);
      boolean finished =
          stored.tasks().stream().noneMatch(task -> task.stopReason() == StopReason.INTERRUPTED);
      return finished && stored.seed() == seed && RoadmapFile.isSameScene(stored.scene(), scene)
          ? stored
          : null;
    } catch (BadInputException missingOrDamaged) {
      return null;
    }
  }
}
