package dev.cover.internal.bench;

import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.SceneFiles;
import dev.cover.internal.cli.bench.TableBench;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.TaskRoadmap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench build}. */
@Command(
    name = "build",
    description =
        "Builds each scene in a new JVM. Gives the time, memory and file size, and each task's proved coverage beside the share of sampled lookups that are solved.",
    showDefaultValues = true,
    sortOptions = false)
public final class BuildBench extends TableBench {
  /** Standard errors that a sampled share may stray: it goes further once in a thousand times. */
  private static final double STRAY = 3.3;

  @Parameters(
      paramLabel = "SCENE",
      description = "Scene files, or folders of them. With none, the paper's twelve.")
  private List<Path> scenes = new ArrayList<>();

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      description = "Builds with each number, and compares with the first, as in 1,2.")
  private List<Integer> threads = List.of(BuildOptions.defaults().threads());

  @Option(names = "--lookups", paramLabel = "N", description = "Arrangements to sample.")
  private int lookups = 100_000;

  @Mixin private MeasuredBuild.Options options = new MeasuredBuild.Options();

  @Override
  public List<Row> measure(Path scratch) throws IOException, InterruptedException {
    requireAtLeast(1, lookups, "--lookups");
    threads.forEach(count -> requireAtLeast(1, count, "--threads"));
    List<Row> rows = new ArrayList<>();
    for (Path scene : SceneFiles.expand(scenes.isEmpty() ? SceneFiles.ofPaper() : scenes)) {
      rows.addAll(measure(scene, scratch));
    }
    return rows;
  }

  private List<Row> measure(Path scene, Path scratch) throws IOException, InterruptedException {
    List<Row> rows = new ArrayList<>();
    MeasuredBuild first = null;
    Path firstFile = scratch.resolve("first");
    for (int count : threads) {
      progress("building " + scene + " with --threads " + count);
      MeasuredBuild build = MeasuredBuild.run(scene, count, options, scratch);
      for (TaskRoadmap task : build.roadmap().tasks()) {
        Row row =
            build.describe(
                new Row().put("scene", SceneFiles.stem(scene)).put("task", task.task().name()),
                task);
        sample(Lookup.of(build.roadmap().scene(), task), row);
        if (first != null) {
          row.figure("speed_up", first.seconds() / build.seconds())
              .put("same_bytes", Files.mismatch(firstFile, build.file()) < 0);
        }
        rows.add(row);
      }
      if (first == null) {
        first = build;
        Files.write(firstFile, Files.readAllBytes(build.file()));
      }
    }
    return rows;
  }

  private void sample(Lookup lookup, Row row) {
    Coverage coverage = lookup.taskRoadmap().coverage();
    // A cycle costs far more than a path, and more samples than the build took would tell no more.
    int count =
        coverage instanceof Coverage.Estimate built ? Math.min(lookups, built.samples()) : lookups;
    double fraction = new LookupTrial(lookup, Duration.ZERO).warm(count).solvedFraction();
    double nearest = Math.max(coverage.lower(), Math.min(fraction, coverage.upper()));
    double allowed = STRAY * Math.sqrt(nearest * (1 - nearest) / count) + 1.0 / count;
    row.figure("sampled", fraction).put("agrees", Math.abs(fraction - nearest) <= allowed);
  }
}
