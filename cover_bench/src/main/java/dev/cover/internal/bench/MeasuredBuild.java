package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.SceneFiles;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.store.RoadmapFile;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * One run of {@code cover build} in a JVM of its own. That JVM gets this one's flags, which the
 * script makes the same for both commands.
 *
 * @param seconds from the start of the process to its end
 * @param peakBytes its greatest resident memory, as last seen before it ended
 */
record MeasuredBuild(
    Path file, StoredRoadmap roadmap, int threads, double seconds, long peakBytes) {
  private static final Pattern PEAK = Pattern.compile("VmHWM:\\s*(\\d+) kB");
  private static final Duration POLL = Duration.ofMillis(20);

  /** The options that the benchmarks hand on to a build. */
  static final class Options {
    @Option(names = "--target", paramLabel = "SHARE", description = "As for build.")
    private double target = BuildOptions.defaults().target();

    @Option(names = "--budget", paramLabel = "SECONDS", description = "As for build.")
    private double budget = (double) BuildOptions.defaults().budget().toSeconds();

    @Option(names = "--keep", paramLabel = "DIR", description = "Keeps the roadmaps there.")
    private @Nullable Path keep;

    /** Where files that the user may want go. */
    Path folder(Path scratch) {
      try {
        return keep == null ? scratch : Files.createDirectories(keep);
      } catch (IOException failure) {
        throw new BadInputException(
            "--keep " + keep + " cannot be made a folder: " + OutputFile.reason(failure), failure);
      }
    }
  }

  static MeasuredBuild run(Path scene, int threads, Options options, Path scratch)
      throws IOException, InterruptedException {
    Path file = options.folder(scratch).resolve(SceneFiles.stem(scene) + ".cover");
    Path log = scratch.resolve("build.log");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(
        List.of(
            "-cp", System.getProperty("java.class.path"), "dev.cover.internal.cli.Main", "build"));
    command.addAll(
        List.of(
            "--threads=" + threads, "--target=" + options.target, "--budget=" + options.budget));
    command.addAll(List.of("--output=" + file, "--", scene.toString()));
    Stopwatch watch = new Stopwatch();
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    long peak = 0;
    try {
      do {
        peak = Math.max(peak, peakBytes(process.pid()));
      } while (!process.waitFor(POLL));
    } finally {
      process.destroy();
    }
    double seconds = watch.seconds();
    if (process.exitValue() != 0) {
      throw new BadInputException(
          "the build of " + scene + " failed:\n" + Files.readString(log).strip());
    }
    return new MeasuredBuild(file, RoadmapFile.read(file), threads, seconds, peak);
  }

  /** The greatest resident memory of a process so far; zero once it has ended. */
  static long peakBytes(long pid) {
    try {
      Matcher peak = PEAK.matcher(Files.readString(Path.of("/proc/" + pid, "status")));
      return peak.find() ? 1024 * Long.parseLong(peak.group(1)) : 0;
    } catch (IOException ended) {
      return 0;
    }
  }

  /** Adds what the build cost, and what it gave for one task. */
  Row describe(Row row, TaskRoadmap task) throws IOException {
    Coverage coverage = task.coverage();
    Optional<PathRoadmap> stored =
        task instanceof PathRoadmap paths ? Optional.of(paths) : Optional.empty();
    return row.put("threads", threads)
        .figure("seconds", seconds)
        .figure("peak_mb", (double) peakBytes / 1e6)
        .figure("file_mb", (double) Files.size(file) / 1e6)
        .put("paths", stored.map(paths -> paths.paths().size()).orElse(0))
        .put("stop_reason", task.stopReason().name().toLowerCase(Locale.ROOT))
        .figure(
            "relative",
            stored.map(paths -> paths.coverage().relative().orElse(Double.NaN)).orElse(Double.NaN))
        .figure("attainable", stored.map(paths -> paths.coverage().attainable()).orElse(Double.NaN))
        .figure("lower", coverage.lower())
        .figure("upper", coverage.upper());
  }
}
