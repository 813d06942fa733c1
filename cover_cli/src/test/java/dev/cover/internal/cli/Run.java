package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/** What one command did. */
public record Run(int status, String out, String err) {
  public static final String ROADMAP = "../cover_core/src/test/resources/format-1/cell.cover";

  public static Run of(Object... args) {
    return withInput(new byte[0], args);
  }

  static Run withInput(byte[] input, Object... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = new Main(new ByteArrayInputStream(input), out, err).run(words);
    return new Run(
        status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
  }

  public Value json() {
    return Yaml.parse(out, "standard output");
  }

  List<Value> jsonLines() {
    return out.lines().map(line -> Yaml.parse(line, "standard output")).toList();
  }

  public void assertRefused(String... causes) {
    assertThat(status).as(err).isEqualTo(Main.BAD_INPUT);
    assertThat(err).contains(causes).doesNotContain("Exception", "\tat ");
    assertThat(out).isEmpty();
  }
}
