package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.text.Value;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuildCommandTest {
  private static final String CELL =
      """
      robot: panda
      clearance: 0.005
      movable:
        ball: {sphere: {radius: 0.04}, region: {x: [0.3, 0.5], y: [0.1, 0.2], z: 0.45}}
      poses:
        home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        aside: {joints: [1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
      tasks:
        turn: {from: [home], to: [aside]}
      """;
  private static final String PATHS =
      """
      {"paths": [[[0, -0.785, 0, -2.356, 0, 1.571, 0.785], [1, -0.785, 0, -2.356, 0, 1.571, 0.785]]]}
      """;

  @TempDir Path folder;

  @Test
  void givenPathsAreMeasuredServedAndImprovedOn() throws IOException {
    Path scene = write("my cell.yaml", CELL);
    Path paths = write("paths.json", PATHS);
    Path roadmap = folder.resolve("cell.cover");
    Run verified = Run.of("verify", scene, paths, "-o", roadmap, "--json");
    assertThat(task(verified).get("stop_reason").text()).isEqualTo("given");
    assertThat(Run.of("info", roadmap, "--json").out()).isEqualTo(verified.out());
    assertThat(Run.of("plan", roadmap, "ball=absent").status()).isEqualTo(Main.DONE);

    Run built =
        Run.of(
            "build",
            scene,
            "-o",
            roadmap,
            "--from",
            roadmap,
            "--from",
            paths,
            "--target=0.9",
            "--json");
    assertThat(task(built).get("relative").number())
        .isGreaterThan(task(verified).get("relative").number());
    assertThat(Run.of("report", roadmap, "-o", folder.resolve("page.html")).status()).isZero();
    assertThat(Files.readString(folder.resolve("page.html"))).contains("my cell.yaml");
  }

  @Test
  void ifChangedBuildsOnlyWhenTheSceneHas() throws IOException {
    Path roadmap = write("cell.cover", "damaged");
    Object[] build = {
      "build", write("cell.yaml", CELL), "-o", roadmap, "--target=0.5", "--if-changed"
    };
    assertThat(Run.of(build).out()).contains("build ended");
    FileTime longAgo = FileTime.fromMillis(0);
    Files.setLastModifiedTime(roadmap, longAgo);
    assertThat(Run.of(build).status()).isZero();
    assertThat(Files.getLastModifiedTime(roadmap)).isEqualTo(longAgo);
    write("cell.yaml", CELL.replace("0.04", "0.03"));
    assertThat(Run.of(build).status()).isZero();
    assertThat(Files.getLastModifiedTime(roadmap)).isNotEqualTo(longAgo);
  }

  @Test
  void badInputIsRefusedAndNothingIsLost() throws IOException {
    Path scene = write("cell.yaml", CELL);
    Path old = write("cell.cover", "old");
    Run.of("build", scene, "-o", scene).assertRefused("would overwrite an input");
    Run.of("build", scene, "-o", folder.resolve("no/cell.cover"))
        .assertRefused("there is no folder");
    Run.of("build", scene, "-o", old, "--target=99").assertRefused("--target is 99");
    Run.of("build", scene, "-o", old, "--budget=-1").assertRefused("--budget is -1");
    Run.of("build", scene, "-o", old, "--budget=NaN").assertRefused("--budget", "NaN");
    Run.of("build", scene, "-o", old, "--threads=0").assertRefused("--threads is 0");
    Run.of("build", scene).assertRefused("--output", "cover build --help");
    Run.of("build", write("bad.yaml", CELL.replace("clearance", "clearence")), "-o", old)
        .assertRefused("bad.yaml:2", "clearence");
    Run.of("verify", scene, Run.ROADMAP).assertRefused("is a COVER roadmap");
    Run.of("import", scene, folder.resolve("request.yaml")).assertRefused(".yaml");
    Run.of("info", old).assertRefused("cell.cover is not a roadmap file");
    Run.of("biuld").assertRefused("biuld");
    Run.of().assertRefused("Usage: cover");
    assertThat(scene).hasContent(CELL);
    assertThat(old).hasContent("old");
  }

  /** SIGTERM stands in for Ctrl-C, which a process that CI runs in the background ignores. */
  @Test
  void aSignalEndsTheBuildWithASoundRoadmapInAnyLocale() throws Exception {
    Path roadmap = folder.resolve("cell.cover");
    Path summary = folder.resolve("summary.txt");
    Process build =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Duser.language=de",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "build",
                "../config/scenes/shelf-low-100.yaml",
                "--target=1",
                "--output=" + roadmap)
            .redirectOutput(summary.toFile())
            .start();
    try (BufferedReader log = build.errorReader(StandardCharsets.UTF_8)) {
      assertThat(log.lines().anyMatch(line -> line.matches(".*coverage about \\d+\\.\\d+ %.*")))
          .isTrue();
      build.toHandle().destroy();
      assertThat(log.lines()).anyMatch(line -> line.endsWith("wrote " + roadmap));
      assertThat(build.waitFor()).isZero();
    } finally {
      build.destroyForcibly();
    }
    assertThat(Files.readString(summary)).contains("it was interrupted", "0.005 m");
    assertThat(Run.of("info", roadmap).out()).isEqualTo(Files.readString(summary));
  }

  private static Value task(Run run) {
    assertThat(run.status()).as(run.err()).isZero();
    return run.json().get("tasks").get("turn");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
