package dev.cover.internal.bench;

import dev.cover.internal.baseline.AppCover;
import dev.cover.internal.baseline.Arrangement;
import dev.cover.internal.baseline.SingleQueryBaseline;
import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.SceneFiles;
import dev.cover.internal.cli.bench.TableBench;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench paper}. */
@Command(
    name = "paper",
    description = {
      "Repeats the paper's experiments: COVER with and without refinement, APP-COVER, and planning from scratch.",
      "All roadmaps grow from the same seed paths, and all methods get the same queries, none of which is blocked."
    },
    showDefaultValues = true,
    sortOptions = false)
public final class PaperBench extends TableBench {
  private static final Duration WARM_UP = Duration.ofMillis(200);

  @Parameters(
      paramLabel = "SCENE",
      description = "Scenes whose obstacles are spheres. With none, the paper's twelve.")
  private List<Path> scenes = new ArrayList<>();

  @Option(names = "--queries", paramLabel = "N", description = "For each scene.")
  private int queries = 1000;

  @Option(names = "--depth", paramLabel = "N", description = "How often APP may split a problem.")
  private int depth = 4;

  @Option(names = "--seed", paramLabel = "N", description = "Of the paths and the queries.")
  private long seed = BuildOptions.defaults().seed();

  @Option(
      names = "--plot",
      paramLabel = "SVG",
      description = "Draws the coverage before and after.")
  private @Nullable Path plot;

  /** For each method, each scene's relative coverage before and after. */
  private final Map<String, List<double[]>> gains = new LinkedHashMap<>();

  /** A method's roadmap, and the seconds that it took to make. */
  private record Made(StoredRoadmap roadmap, double seconds) {
    static Made by(Supplier<StoredRoadmap> method, double secondsSoFar) {
      Stopwatch watch = new Stopwatch();
      return new Made(method.get(), secondsSoFar + watch.seconds());
    }

    PathRoadmap task() {
      return roadmap.pathTasks().getFirst();
    }
  }

  @Override
  public List<Row> measure(Path scratch) throws IOException {
    requireAtLeast(1, queries, "--queries");
    requireAtLeast(0, depth, "--depth");
    Optional.ofNullable(plot).ifPresent(OutputFile::checkWritable);
    List<Row> rows = new ArrayList<>();
    for (Path file : SceneFiles.expand(scenes.isEmpty() ? SceneFiles.ofPaper() : scenes)) {
      progress("running " + file);
      rows.addAll(compare(SceneFiles.stem(file), SceneReader.read(file)));
    }
    Optional.ofNullable(plot).ifPresent(this::draw);
    return rows;
  }

  private List<Row> compare(String name, Scene scene) {
    BuildOptions options = BuildOptions.defaults().withSeed(seed);
    Terminals ends = Terminals.solve(scene, seed, BuildListener.SILENT).getFirst();
    List<ScratchProblem> problems =
        ScratchProblem.sample(
            new SingleQueryBaseline(scene, scene.tasks().getFirst(), ends), queries, seed);
    Stopwatch watch = new Stopwatch();
    AppCover app = AppCover.plan(scene, ends, depth, options);
    double appSeconds = watch.seconds();
    BuildOptions seeded = options.withGiven(app.disjoint());
    Map<String, Made> methods = new LinkedHashMap<>();
    methods.put(
        "COVER", Made.by(() -> RoadmapBuilder.build(scene, seeded, BuildListener.SILENT), 0));
    methods.put(
        "COVER, no refinement",
        Made.by(
            () -> RoadmapBuilder.build(scene, seeded.withRefine(false), BuildListener.SILENT), 0));
    methods.put("APP-COVER", Made.by(() -> app.roadmap(options), appSeconds));
    Coverage.Proved seeds =
        RoadmapBuilder.verify(scene, app.disjoint(), options, BuildListener.SILENT)
            .pathTasks()
            .getFirst()
            .coverage();

    // All are measured against one bound, the tightest that was proved of the true obstacles.
    double attainable =
        methods.values().stream()
            .filter(made -> made.roadmap().scene().equals(scene))
            .mapToDouble(made -> made.task().coverage().attainable())
            .reduce(seeds.attainable(), Math::min);
    List<Arrangement> arrangements = problems.stream().map(ScratchProblem::arrangement).toList();
    List<Row> rows = new ArrayList<>();
    methods.forEach(
        (method, made) -> {
          PathRoadmap task = made.task();
          double[] gain = {seeds.lower() / attainable, task.coverage().lower() / attainable};
          gains.computeIfAbsent(method, _ -> new ArrayList<>()).add(gain);
          Latencies times =
              new LookupTrial(Lookup.of(made.roadmap().scene(), task), WARM_UP).of(arrangements);
          rows.add(
              row(name, method, times)
                  .put("vertices", task.vertices())
                  .put("edges", task.edges().size())
                  .put("paths", task.paths().size())
                  .figure("seed_relative", gain[0])
                  .figure("relative", gain[1])
                  .figure("build_seconds", made.seconds()));
        });
    ScratchProblem.warmUp(problems, WARM_UP);
    rows.add(row(name, "RRT-Connect", ScratchProblem.time(problems, SingleQueryBaseline.LIMIT)));
    return rows;
  }

  private static Row row(String scene, String method, Latencies times) {
    return new Row()
        .put("scene", scene)
        .put("method", method)
        .figure("query_us", times.mean() / 1e3)
        .figure("query_sd_us", times.deviation() / 1e3)
        .figure("success", times.solvedFraction());
  }

  private void draw(Path file) {
    double least =
        gains.values().stream()
            .flatMap(List::stream)
            .flatMapToDouble(Arrays::stream)
            .reduce(0.9, Math::min);
    double low = Math.floor(10 * least) / 10;
    Plot chart =
        new Plot(
            new Plot.Scale("Relative coverage of the seed paths", low, 1, false),
            new Plot.Scale("Relative coverage after preprocessing", low, 1, false));
    chart.diagonal();
    gains.forEach(chart::dots);
    chart.write(file);
  }
}
