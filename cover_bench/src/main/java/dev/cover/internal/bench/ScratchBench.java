package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.internal.baseline.SingleQueryBaseline;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.SceneFiles;
import dev.cover.internal.cli.bench.TableBench;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench scratch}. */
@Command(
    name = "scratch",
    description = {
      "Times planning with no roadmap, from poses to a certified trajectory, on each scene's first task.",
      "There is a row for each scene that is named and for each folder of scenes. A scene in a folder that cannot be built is counted as refused."
    },
    showDefaultValues = true,
    sortOptions = false)
public final class ScratchBench extends TableBench {
  @Parameters(
      paramLabel = "SCENE",
      arity = "1..*",
      description = "Scene files, or folders of them.")
  private List<Path> scenes = new ArrayList<>();

  @Option(
      names = "--plans",
      paramLabel = "N",
      description = "Arrangements of each scene that has movable obstacles.")
  private int plans = 300;

  @Option(names = "--timeout", paramLabel = "S", description = "For each plan.")
  private double timeout = (double) SingleQueryBaseline.LIMIT.toSeconds();

  @Option(names = "--seconds", paramLabel = "S", description = "Of warm-up.")
  private double seconds = 5;

  /** What goes into one row. */
  private static final class Group {
    final List<ScratchProblem> problems = new ArrayList<>();
    int refused;
  }

  @Override
  public List<Row> measure(Path scratch) throws IOException {
    requireAtLeast(1, plans, "--plans");
    Duration limit = seconds(timeout, "--timeout");
    Duration warmUp = seconds(seconds, "--seconds");
    Map<String, Group> groups = read();
    List<ScratchProblem> mixed = new ArrayList<>();
    groups.values().forEach(group -> mixed.addAll(group.problems));
    if (mixed.isEmpty()) {
      throw new BadInputException("every scene was refused. Name one of them to see why");
    }
    Collections.shuffle(mixed, new SplittableRandom(1));
    ScratchProblem.warmUp(mixed, warmUp);
    List<Row> rows = new ArrayList<>();
    Latencies all = new Latencies();
    groups.forEach(
        (name, group) -> {
          progress("timing " + name);
          Latencies times = ScratchProblem.time(group.problems, limit);
          all.addAll(times);
          rows.add(row(name, group.refused, times));
        });
    if (rows.size() > 1) {
      rows.add(row("all", groups.values().stream().mapToInt(group -> group.refused).sum(), all));
    }
    return rows;
  }

  private Map<String, Group> read() throws IOException {
    Map<String, Group> groups = new LinkedHashMap<>();
    for (Path file : SceneFiles.expand(scenes)) {
      boolean named = scenes.contains(file);
      Group group =
          groups.computeIfAbsent(
              SceneFiles.stem(named ? file : file.toAbsolutePath().resolve("..").normalize()),
              _ -> new Group());
      try {
        Scene scene = SceneReader.read(file, _ -> {});
        Terminals ends = Terminals.solve(scene, 1, BuildListener.SILENT).getFirst();
        SingleQueryBaseline planner =
            new SingleQueryBaseline(scene, scene.tasks().getFirst(), ends);
        group.problems.addAll(
            ScratchProblem.sample(planner, scene.movable().isEmpty() ? 1 : plans, 1));
      } catch (BadInputException refusal) {
        if (named) {
          throw refusal;
        }
        group.refused++;
      }
    }
    return groups;
  }

  private static Row row(String name, int refused, Latencies times) {
    Row row =
        new Row()
            .put("scenes", name)
            .put("refused", refused)
            .put("problems", times.count())
            .put("solved", times.solved());
    return times.count() == 0
        ? row
        : row.figure("p50_us", (double) times.percentile(50) / 1e3)
            .figure("p99_us", (double) times.percentile(99) / 1e3)
            .figure("max_us", (double) times.percentile(100) / 1e3);
  }
}
