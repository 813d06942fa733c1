package dev.cover.internal.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.internal.cli.Run;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.text.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The benchmarks at tiny sizes: what they count and print, never how long anything takes. */
class BenchCommandTest {
  private static final String CELL =
      """
      robot: panda
      clearance: 0.005
      movable:
        ball: {sphere: {radius: 0.04}, region: {x: [0.3, 0.4], y: [-0.3, 0.3], z: 0.48}}
      poses:
        left: {joints: [1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        right: {joints: [-1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        swing: {from: [left], to: [right]}
      """;

  @TempDir Path folder;
  private Path scene;

  @BeforeEach
  void writeScene() throws IOException {
    scene = Files.writeString(folder.resolve("cell.yaml"), CELL);
  }

  @Test
  void lookupGivesItsFiguresAtTheTopLevelAndDrawsAPeer() throws Exception {
    Path peer = Files.writeString(folder.resolve("peer.txt"), "14000\n\n1.5e4\n90000\n");
    Path plot = folder.resolve("plot.svg");
    Value result =
        json(
            "lookup --lookups=3000 --cold=2 --flush=1 --plans=3 --seconds=0.05",
            "--plot",
            plot,
            "--peer",
            "<a> & b=" + peer,
            Run.ROADMAP);
    assertThat(result.get("lookups").number()).isEqualTo(3000);
    assertThat(
            Stream.of("p50_ns", "p99_ns", "p999_ns", "max_ns")
                .map(key -> result.get(key).number())
                .toList())
        .isSorted();
    assertThat(result.entries())
        .containsKeys("timer_ns", "jmh_mean_ns", "cold_p50_ns", "table_reads", "scratch_p50_ns");
    assertThat(result.get("bytes_per_lookup").number()).isLessThan(1);
    assertThat(wordsOf(plot)).contains("Lookup, cell", "RRT-Connect, cell", "<a> & b");
  }

  @Test
  void buildComparesThreadsAndChecksCoverageAgainstLookups() throws IOException {
    Path kept = folder.resolve("kept");
    List<Value> rows =
        json("build --threads=1,2 --target=0.9 --lookups=2000", "--keep", kept, scene)
            .items("rows");
    assertThat(rows).extracting(row -> row.get("threads").number()).containsExactly(1.0, 2.0);
    Value second = rows.getLast();
    assertThat(second.get("same_bytes").flag()).isTrue();
    assertThat(second.get("agrees").flag()).isTrue();
    assertThat(second.get("peak_mb").number()).isPositive();
    assertThat(second.get("file_mb").number() * 1e6)
        .isCloseTo((double) Files.size(kept.resolve("cell.cover")), within(100.0));
  }

  @Test
  void scalingKeepsTheSceneThatItMade() {
    Value result = json("scaling --obstacles=1 --target=0.5 --lookups=2000", "--keep", folder);
    assertThat(result.get("sampled").number())
        .isBetween(result.get("lower").number() - 0.05, result.get("upper").number() + 0.05);
    assertThat(SceneReader.read(folder.resolve("obstacles-1.yaml")).movable()).hasSize(1);
  }

  @Test
  void scratchCountsTheRefusedScenesOfAFolderButExplainsOneThatIsNamed() throws IOException {
    Path bad =
        Files.writeString(folder.resolve("bad.yaml"), CELL.replace("[1, -0.785", "[9, -0.785"));
    Value result = json("scratch --plans=4 --seconds=0.01", folder);
    assertThat(Stream.of("refused", "problems", "solved").map(key -> result.get(key).number()))
        .containsExactly(1.0, 4.0, 4.0);
    Run.of("bench", "scratch", bad).assertRefused("bad.yaml", "panda_joint1");
    assertThat(Run.of("bench", "scratch", "--plans=1", "--seconds=0.01", scene).out())
        .containsPattern("\\| solved +\\| 1 +\\|");
  }

  @Test
  void paperRunsEveryMethodFromTheSameSeedPaths() throws Exception {
    Path plot = folder.resolve("plot.svg");
    List<Value> rows = json("paper --queries=10 --depth=1", "--plot", plot, scene).items("rows");
    assertThat(rows)
        .extracting(row -> row.get("method").text())
        .containsExactly("COVER", "COVER, no refinement", "APP-COVER", "RRT-Connect");
    double before = rows.getFirst().get("seed_relative").number();
    assertThat(rows.subList(0, 3))
        .allSatisfy(row -> assertThat(row.get("relative").number()).isBetween(before - 0.01, 1.0));
    assertThat(rows.getLast().get("success").number()).isEqualTo(1);
    assertThat(wordsOf(plot)).contains("APP-COVER", "seed paths");
  }

  @Test
  void kernelsTimesBothTwins() {
    Value result = json("kernels furthest --seconds=0.02");
    double ratio = result.get("scalar_ns").number() / result.get("vector_ns").number();
    assertThat(result.get("speed_up").number()).isCloseTo(ratio, within(ratio / 1000));
  }

  @ParameterizedTest
  @CsvSource({
    "lookup --lookups=0, --lookups is 0",
    "lookup --flush=99999, --flush is 99999",
    "lookup missing.cover, missing.cover",
    "lookup --peer=a=pom.xml, pom.xml:1",
    "build missing.yaml, missing.yaml",
    "build --threads=0, --threads is 0",
    "scaling --obstacles=0, --obstacles is 0",
    "scratch src/main, no scene is there",
    "paper --plot=missing/plot.svg, missing",
    "kernels --seconds=0, --seconds is 0"
  })
  void badInputIsRefused(String words, String cause) {
    Run.of((Object[]) ("bench " + words).split(" ")).assertRefused(cause);
  }

  private static Value json(String words, Object... more) {
    Run run =
        Run.of(
            Stream.concat(Stream.of(("bench " + words + " --json").split(" ")), Stream.of(more))
                .toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  private static String wordsOf(Path svg) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(svg.toFile())
        .getDocumentElement()
        .getTextContent();
  }
}
