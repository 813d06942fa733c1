package dev.cover.internal.bench;

import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.TableBench;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.store.OutputFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code cover bench scaling}. */
@Command(
    name = "scaling",
    description =
        "Builds one table scene with more and more obstacles of mixed shape, and times its lookups.",
    showDefaultValues = true,
    sortOptions = false)
public final class ScalingBench extends TableBench {
  private static final String CELL =
      """
      robot: panda
      clearance: 0.005
      fixed:
        table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
        target: {cylinder: {radius: 0.03, height: 0.18}, xyz: [0.55, 0, 0.09]}
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        front: {joints: [1.4695, 1.0682, -0.9873, -2.6863, -2.5813, 1.8726, 1.6146]}
        right: {joints: [-0.5573, 0.8737, 0.0794, -1.6957, 1.1075, 1.3505, 1.3227]}
        left: {joints: [0.6482, 0.8818, -0.1872, -1.7019, -1.0486, 1.4042, 0.2244]}
      tasks:
        pick: {from: [home], to: [front, right, left]}
      movable:
      """;

  private static final List<String> KINDS = List.of("ball", "carton", "bottle", "tin");
  private static final String AREA = "x: [0.25, 0.85], y: [-0.6, 0.6]";

  @Option(
      names = "--obstacles",
      paramLabel = "N",
      split = ",",
      description = "How many in each scene.")
  private List<Integer> counts = List.of(1, 2, 4, 8, 16);

  @Option(names = "--lookups", paramLabel = "N", description = "Different arrangements to look up.")
  private int lookups = 1_000_000;

  @Mixin private MeasuredBuild.Options options = new MeasuredBuild.Options();

  @Override
  public List<Row> measure(Path scratch) throws IOException, InterruptedException {
    requireAtLeast(1, lookups, "--lookups");
    counts.forEach(count -> requireAtLeast(1, count, "--obstacles"));
    List<Row> rows = new ArrayList<>();
    for (int count : counts) {
      progress("building with --obstacles " + count);
      Path scene = options.folder(scratch).resolve("obstacles-" + count + ".yaml");
      String text =
          CELL
              + IntStream.range(0, count)
                  .mapToObj(ScalingBench::obstacle)
                  .collect(Collectors.joining());
      OutputFile.write(scene, text.getBytes(StandardCharsets.UTF_8));
      MeasuredBuild build =
          MeasuredBuild.run(scene, BuildOptions.defaults().threads(), options, scratch);
      PathRoadmap task = build.roadmap().pathTasks().getFirst();
      Latencies times =
          new LookupTrial(Lookup.of(build.roadmap().scene(), task), Duration.ofSeconds(1))
              .warm(lookups);
      rows.add(
          build
              .describe(new Row().put("obstacles", count), task)
              .figure("sampled", times.solvedFraction())
              .put("p50_ns", times.percentile(50))
              .put("p999_ns", times.percentile(99.9)));
    }
    return rows;
  }

  /**
   * The kinds take turns, and each is a little smaller than the last of its kind: no two are alike.
   */
  private static String obstacle(int index) {
    String kind = KINDS.get(index % KINDS.size());
    double size = Math.pow(0.9, Math.floorDiv(index, KINDS.size()));
    String body =
        switch (kind) {
          case "ball" ->
              "sphere: {radius: %.4f}, region: {%s, z: %.4f}"
                  .formatted(0.06 * size, AREA, 0.06 * size);
          case "carton" ->
              "box: {size: [%.4f, %.4f, 0.2]}, region: {%s, z: 0.1, yaw: [-3.1416, 3.1416]}"
                  .formatted(0.14 * size, 0.08 * size, AREA);
          case "bottle" ->
              "cylinder: {radius: %.4f, height: 0.3}, region: {%s, z: 0.15}"
                  .formatted(0.04 * size, AREA);
          default ->
              "cylinder: {radius: %.4f, height: 0.11}, region: {%s, z: 0.055}"
                  .formatted(0.035 * size, AREA);
        };
    return "  %s%d: {%s}\n".formatted(kind, index, body);
  }
}
