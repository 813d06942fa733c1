package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.internal.baseline.SingleQueryBaseline;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.SceneFiles;
import dev.cover.internal.cli.bench.TableBench;
import dev.cover.internal.cycle.WorkBound;
import dev.cover.internal.query.CycleLookup;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench lookup}. */
@Command(
    name = "lookup",
    description = {
      "Times lookups, from poses to a trajectory, beside RRT-Connect on the same scene.",
      "The percentiles are of single lookups, less the clock's own cost. The mean is JMH's, of lookups back to back."
    },
    showDefaultValues = true,
    sortOptions = false)
public final class LookupBench extends TableBench {
  private static final int MAX_FLUSH_MEGABYTES = 8192;
  private static final int MAX_CYCLES = 20_000;

  @Parameters(
      paramLabel = "FILE",
      description = "Roadmaps. With none, it builds one for table-pick-50.")
  private List<Path> files = new ArrayList<>();

  @Option(names = "--task", paramLabel = "NAME", description = "The task, if not the first.")
  private @Nullable String task;

  @Option(
      names = "--lookups",
      paramLabel = "N",
      description = "Different arrangements to look up; for a pick and place, 20000 at most.")
  private int lookups = 1_000_000;

  @Option(names = "--cold", paramLabel = "N", description = "Lookups with cold caches.")
  private int cold = 100;

  @Option(
      names = "--flush",
      paramLabel = "MB",
      description = "Memory swept before each cold lookup; give more than the caches hold.")
  private int flush = 128;

  @Option(names = "--plans", paramLabel = "N", description = "Arrangements to plan from scratch.")
  private int plans = 300;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Of each warm-up, and of JMH's measurement.")
  private double seconds = 1;

  @Option(names = "--plot", paramLabel = "SVG", description = "Draws the distributions.")
  private @Nullable Path plot;

  @Option(
      names = "--peer",
      paramLabel = "NAME=FILE",
      description = "Also draws these times: nanoseconds, one on each line.")
  private Map<String, Path> peers = new LinkedHashMap<>();

  private final Map<String, Latencies> series = new LinkedHashMap<>();

  @Override
  public List<Row> measure(Path scratch) {
    requireAtLeast(1, lookups, "--lookups");
    requireAtLeast(1, cold, "--cold");
    requireAtLeast(1, plans, "--plans");
    if (flush < 1 || flush > MAX_FLUSH_MEGABYTES) {
      throw new BadInputException("--flush is " + flush + "; give 1 to " + MAX_FLUSH_MEGABYTES);
    }
    Duration time = seconds(seconds, "--seconds");
    Optional.ofNullable(plot).ifPresent(OutputFile::checkWritable);
    Map<String, Latencies> others = new LinkedHashMap<>();
    peers.forEach((name, file) -> others.put(name, Latencies.read(file)));
    List<Row> rows =
        (files.isEmpty() ? List.of(example(scratch)) : files)
            .stream().map(file -> measure(file, time)).toList();
    series.putAll(others);
    Optional.ofNullable(plot).ifPresent(this::draw);
    return rows;
  }

  private Row measure(Path file, Duration time) {
    StoredRoadmap data = RoadmapFile.read(file);
    int index = data.taskIndex(task == null ? "" : task);
    progress("timing " + file);
    return switch (Lookup.of(data.scene(), data.tasks().get(index))) {
      case PathLookup paths -> measurePaths(file, index, paths, time);
      case CycleLookup cycles -> measureCycles(SceneFiles.stem(file), cycles, time);
    };
  }

  private Row measurePaths(Path file, int index, PathLookup lookup, Duration time) {
    LookupTrial trial = new LookupTrial(lookup, time);
    Latencies warm = trial.warm(lookups);
    Latencies flushed = trial.cold(cold, flush);
    double mean =
        Jmh.nanoseconds(
            LookupLoop.class,
            "lookUp",
            Map.of("file", file.toAbsolutePath().toString(), "task", "" + index),
            time);
    Latencies planned = fromScratch(lookup, time);
    String name = SceneFiles.stem(file);
    series.put("Lookup, " + name, warm);
    series.put("RRT-Connect, " + name, planned);
    PathLookup.WorkBound bound = lookup.workBound();
    return new Row()
        .put("roadmap", name)
        .put("lookups", warm.count())
        .figure("solved", warm.solvedFraction())
        .put("p50_ns", warm.percentile(50))
        .put("p99_ns", warm.percentile(99))
        .put("p999_ns", warm.percentile(99.9))
        .put("max_ns", warm.percentile(100))
        .put("timer_ns", trial.timerCost())
        .figure("jmh_mean_ns", mean)
        .figure("bytes_per_lookup", (double) trial.allocated() / lookups)
        .put("cold_p50_ns", flushed.percentile(50))
        .put("cold_max_ns", flushed.percentile(100))
        .put("table_reads", bound.tableReads())
        .put("plane_tests", bound.planeTests())
        .put("word_operations", bound.wordOperations())
        .put("scratch_p50_ns", planned.percentile(50))
        .put("scratch_p99_ns", planned.percentile(99))
        .figure("scratch_solved", planned.solvedFraction());
  }

  private Row measureCycles(String name, CycleLookup lookup, Duration time) {
    CycleTrial trial = new CycleTrial(lookup);
    // A cycle is far more code than a lookup of one path, and takes longer to compile.
    CycleTrial.Times looked = trial.lookups(Math.min(lookups, MAX_CYCLES), time.multipliedBy(10));
    CycleTrial.Times planned = trial.fromScratch(plans, time.multipliedBy(3));
    series.put("Lookup, " + name, looked.all());
    series.put("RRT-Connect, " + name, planned.all());
    return new Row()
        .put("roadmap", name)
        .put("lookups", looked.all().count())
        .figure("solved", looked.all().solvedFraction())
        .put("p50_ns", looked.all().percentile(50))
        .put("p99_ns", looked.all().percentile(99))
        .put("p999_ns", looked.all().percentile(99.9))
        .put("max_ns", looked.all().percentile(100))
        .put("solved_p50_ns", looked.solved().percentile(50))
        .put("per_object_p50_ns", looked.perObject().percentile(50))
        .figure("mean_motion_s", looked.motions().mean() / 1e9)
        .put("placements", WorkBound.of(lookup.taskRoadmap().task()).placements())
        .put("scratch_p50_ns", planned.all().percentile(50))
        .put("scratch_p99_ns", planned.all().percentile(99))
        .put("scratch_solved_p50_ns", planned.solved().percentile(50))
        .figure("scratch_solved", planned.all().solvedFraction());
  }

  private Latencies fromScratch(Lookup lookup, Duration warmUp) {
    TaskRoadmap taskRoadmap = lookup.taskRoadmap();
    SingleQueryBaseline planner =
        new SingleQueryBaseline(
            lookup.scene(),
            taskRoadmap.task(),
            new Terminals(taskRoadmap.starts(), taskRoadmap.goals()));
    List<ScratchProblem> problems = ScratchProblem.sample(planner, plans, 1);
    // The planner is far more code than a lookup, and takes longer to compile.
    ScratchProblem.warmUp(problems, warmUp.multipliedBy(3));
    return ScratchProblem.time(problems, SingleQueryBaseline.LIMIT);
  }

  private Path example(Path folder) {
    progress("building table-pick-50");
    Scene scene = SceneReader.read(SceneFiles.shipped().resolve("table-pick-50.yaml"));
    Path file = folder.resolve("table-pick-50.cover");
    RoadmapFile.write(
        RoadmapBuilder.build(scene, BuildOptions.defaults(), BuildListener.SILENT), file);
    return file;
  }

  private void draw(Path file) {
    Map<String, List<double[]>> curves = new LinkedHashMap<>();
    series.forEach(
        (name, times) ->
            curves.put(
                name, times.tail().stream().map(p -> new double[] {p[0] / 1e3, p[1]}).toList()));
    List<double[]> all = curves.values().stream().flatMap(List::stream).toList();
    Plot chart =
        new Plot(
            Plot.Scale.around("Time, µs", all, 0),
            Plot.Scale.around("Share of answers that take at least so long", all, 1));
    curves.forEach(chart::curve);
    chart.write(file);
  }
}
