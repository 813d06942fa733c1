package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.cycle.Fetching;
import dev.cover.internal.text.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code build --cover}: what a build to a low target refuses, the next one solves. */
class CoverOptionTest {
  private static final String CELL =
      """
      robot: panda
      clearance: 0.005
      movable:
        ball: {sphere: {radius: 0.03}, region: {x: [0.2, 0.5], y: [-0.3, 0.3], z: 0.5}}
        card: {box: {size: [0.06, 0.03, 0.04]}, region: {x: [0.3, 0.4], y: [-0.05, 0.05], z: 0.5, yaw: [-3.1416, 3.1416]}, tolerance: 0.003}
      poses:
        home: {joints: [-1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        near: {joints: [1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        far: {joints: [1.4, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        stay: {from: [near], to: [far]}
        turn: {from: [home], to: [near, far]}
      """;

  private final SplittableRandom random = new SplittableRandom(1);

  @TempDir Path folder;

  @Test
  void storedPathsAreAddedAndProvedFree() throws IOException {
    List<String> choices =
        List.of(
            "\"goals\": [\"near\"]",
            "\"goals\": [\"far\"]",
            "\"reverse\": true, \"joints\": [1.4, -0.785, 0, -2.356, 0, 1.571, 0.785]");
    // The card is reported off its height, so each lookup reads the cells around it too.
    List<String> lines =
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    "{\"task\": \"turn\", %s, \"obstacles\": {\"ball\": [%s, %s, 0.5], \"card\": [%s, %s, 0.501, %s]}}"
                        .formatted(
                            choices.get(i % 3),
                            in(0.2, 0.5),
                            in(-0.15, 0.15),
                            in(0.3, 0.4),
                            in(-0.05, 0.05),
                            in(-3, 3)))
            .toList();
    Path scene = Files.writeString(folder.resolve("cell.yaml"), CELL);
    List<String> refused = refusedAtFirst(scene, lines);
    Path odd =
        Files.writeString(
            folder.resolve("odd.jsonl"),
            """
            {"task": "turn", "obstacles": {"ball": [0.2, -0.26, 0.5], "card": null}}
            {"task": "turn", "obstacles": {"ball": [0.9, 0, 0.5], "card": null}}
            {"task": "turn", "obstacles": {"bell": null}}
            {"obstacles": {"ball": null, "card": null}, "joints": [0, 0, 0, -1, 0, 1, 0]}
            {"task": "turn", "obstacles": {"ba""");
    Value tally = assertSolvedByARebuild(scene, refused, "--cover", odd);
    assertThat(Stream.of("solved", "blocked", "uncovered", "unusable"))
        .map(key -> (int) tally.get(key).number())
        .containsExactly(refused.size() + 1, 1, 0, 2);
    Run.of("build", scene, "-o", odd, "--cover", odd).assertRefused("would overwrite an input");
    Run.of("build", scene, "-o", odd, "--cover", "none").assertRefused("none: there is no such");
  }

  @Test
  void routesAreAddedForAPickAndPlace() throws IOException {
    // The post stands clear of the brick and the plinth, so every one of these has a cycle.
    List<String> lines =
        IntStream.range(0, 150)
            .mapToObj(
                i ->
                    "{\"grasps\": [\"%s\"], \"obstacles\": {\"post\": [%s, %s, 0.25], \"brick\": [%s, %s, 0.03, %s]}}"
                        .formatted(
                            i % 2 == 0 ? "above" : "turned",
                            in(0.4, 0.6),
                            in(-0.22, -0.12),
                            in(0.46, 0.52),
                            in(0.08, 0.14),
                            in(-1, 1)))
            .toList();
    String tall =
        Fetching.SCENE.replace("height: 0.25", "height: 0.5").replace("z: 0.125", "z: 0.25");
    Path scene = Files.writeString(folder.resolve("fetch.yaml"), tall);
    List<String> refused = refusedAtFirst(scene, lines);
    assertThat(assertSolvedByARebuild(scene, refused).get("solved").number())
        .isEqualTo(refused.size());
  }

  private List<String> refusedAtFirst(Path scene, List<String> lines) throws IOException {
    build(scene, "cell.cover");
    List<String> statuses = statuses(Files.write(folder.resolve("all.jsonl"), lines));
    List<String> refused =
        IntStream.range(0, lines.size())
            .filter(i -> statuses.get(i).equals("uncovered"))
            .mapToObj(lines::get)
            .toList();
    assertThat(refused).isNotEmpty();
    return refused;
  }

  /** Returns the summary's counts. */
  private Value assertSolvedByARebuild(Path scene, List<String> refused, Object... more)
      throws IOException {
    Path record = Files.write(folder.resolve("refusals.jsonl"), refused);
    Path roadmap = folder.resolve("cell.cover");
    List<Object> options = new ArrayList<>(List.of("--if-changed", "--cover", record));
    options.addAll(List.of(more));
    Value tally = build(scene, "cell.cover", options, "--threads=3").get("cover");
    assertThat(statuses(record)).containsOnly("solved");

    build(scene, "again.cover", options, "--threads=1");
    assertThat(folder.resolve("again.cover")).hasSameBinaryContentAs(roadmap);

    FileTime longAgo = FileTime.fromMillis(0);
    Files.setLastModifiedTime(roadmap, longAgo);
    build(scene, "cell.cover", options, "--threads=1");
    assertThat(Files.getLastModifiedTime(roadmap)).isEqualTo(longAgo);
    return tally;
  }

  private void build(Path scene, String output) {
    build(scene, output, List.of(), "--threads=2");
  }

  private Value build(Path scene, String output, List<Object> options, String threads) {
    List<Object> words =
        new ArrayList<>(
            List.of(
                "build", scene, "-o", folder.resolve(output), "--target=0.1", "--json", threads));
    words.addAll(options);
    Run run = Run.of(words.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    return run.json();
  }

  private List<String> statuses(Path batch) {
    return Run.of("plan", folder.resolve("cell.cover"), "--batch", batch).jsonLines().stream()
        .map(answer -> answer.get("status").text())
        .toList();
  }

  private double in(double low, double high) {
    return random.nextDouble(low, high);
  }
}
