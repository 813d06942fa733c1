package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.text.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The node's record of refusals, as {@code refusals} and {@code plan --batch} read it. */
class RefusalsCommandTest {
  @TempDir Path folder;

  @Test
  void causesAreRankedWithoutTheirNumbersAcrossFiles() throws IOException {
    Path newer =
        write(
            "refusals.jsonl",
            line(5, "pick", "path_blocked", "link7 is near"),
            line(6, "pick", "path_blocked", "bin-2 at [0.1, -2e-3, 4] blocks by 3 mm"),
            line(7, "pick", "path_blocked", "link6 is near"),
            line(8, "pick", "stale", "link6 is near"));
    Path older =
        write(
            "refusals.1.jsonl",
            line(1, "carry", "path_blocked", "bin-2 at [-7.25, 0, 1, 3.1] blocks by 0.5 mm"),
            line(2, "pick", "path_blocked", "bin-3 at [0.1, 0, 1] blocks by 3 mm"),
            line(3, "pick", "path_blocked", "bin-2 at [0.1, 0, 1] blocks by 12 mm"),
            line(4, "pick", "path_blocked", "link7 is near"));
    List<Value> causes = Run.of("refusals", newer, older, "--json").json().items("causes");
    assertThat(causes).map(c -> c.get("count").number()).containsExactly(3.0, 2.0, 1.0, 1.0, 1.0);
    Value first = causes.getFirst();
    assertThat(first.get("cause").text()).isEqualTo("bin-2 at [#] blocks by # mm");
    assertThat(first.get("share").number()).isEqualTo(0.375);
    assertThat(first.items("tasks")).map(Value::text).containsExactly("carry", "pick");
    assertThat(first.get("last_time").text()).isEqualTo("2030-01-06T08:00:00.250Z");
    assertThat(first.get("example").get("line").number()).isEqualTo(2);
    assertThat(Run.of("refusals", newer, older).out())
        .containsSubsequence(
            "3   37.5 %  path_blocked: bin-2 at [#]",
            "in carry, pick; last at 2030-01-06", newer + ":2: bin-2 at [0.1,", "25.0 %");
  }

  @Test
  void badLinesAreNamedAndTextStaysText() throws IOException {
    String odd = "\\u001b[2J\\u009b\\u202e\\n%s";
    String good = line(1, odd, odd, odd);
    Path file =
        write(
            "odd.jsonl",
            "{\"obstacles\": {\"" + odd + "\": 1}}",
            good,
            "{}",
            good.replace("2030", odd),
            good.substring(0, 50));
    for (Run run : List.of(Run.of("refusals", file), Run.of("refusals", file, "--json"))) {
      assertThat(run.status()).isZero();
      assertThat(run.err().lines())
          .map(line -> line.substring(line.indexOf("odd.jsonl"), line.indexOf(" is left out")))
          .containsExactly("odd.jsonl:1", "odd.jsonl:3", "odd.jsonl:4", "odd.jsonl:5");
      assertThat(run.out()).contains("u001B[2J");
      assertThat(run.out() + run.err()).matches("[ -~\n]*");
    }
    assertThat(Run.of("refusals", write("empty.jsonl")).out()).contains("stops: 0");
    Run.of("refusals", folder.resolve("none")).assertRefused("none: there is no such file");
    Run.of("refusals", folder).assertRefused("cannot read");
  }

  @Test
  void aLineChoosesItsTaskAndDirection() throws IOException {
    String pick = line(1, "pick", "uncovered", "");
    Path file =
        write(
            "mixed.jsonl",
            pick,
            pick.replace("pick", "carry"),
            pick.replace("false", "true"),
            pick,
            pick.replace("pick", "pik"),
            pick.replace("false", "1"));
    List<Value> answers = Run.of("plan", Run.ROADMAP, "--batch", file).jsonLines();
    assertThat(answers.get(0).get("start").text()).isEqualTo("home");
    assertThat(answers.get(1).get("start").text()).isEqualTo("left");
    assertThat(answers.get(2).get("goal").text()).isEqualTo("home");
    assertThat(answers.get(3).get("start").text()).isEqualTo("home");
    assertThat(answers.get(4).get("message").text()).startsWith("line 5: unknown task 'pik'");
    assertThat(answers.get(5).get("message").text()).startsWith("line 6: reverse is '1'");
    List<Value> overruled =
        Run.of("plan", Run.ROADMAP, "--batch", file, "--task=carry").jsonLines();
    assertThat(List.of(overruled.get(0), overruled.get(4)))
        .allMatch(answer -> answer.get("start").text().equals("left"));
  }

  private static String line(int day, String task, String status, String message) {
    return """
        {"time": "2030-01-0%dT08:00:00.250Z", "task": "%s", "mode": "FORWARD", "reverse": false, \
        "status": "%s", "message": "%s", "obstacles": {"bottle": null, "carton": null}}"""
        .formatted(day, task, status, message);
  }

  private Path write(String name, String... lines) throws IOException {
    return Files.writeString(folder.resolve(name), String.join("\n", lines));
  }
}
