package dev.cover.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.cover.BadInputException;
import dev.cover.internal.text.Text;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever is asked, {@code plan} answers or refuses. The class's name keeps it out of the default
 * run; docs/scenes.md has the command.
 */
class QuestionsFuzz {
  private static final String DURATION = "40s";

  static Stream<byte[]> batches() {
    String lines =
        """
        {"obstacles": {"bottle": [0.7, 0.3, 0.15], "carton": null}, "note": [{}]}
        {"obstacles": {"bottle": null, "carton": [0.5, 0, 0.1, 1]}, "goals": ["a"]}
        {"obstacles": {"bottle": null, "carton": null}, "joints": [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
        """;
    return Stream.of(lines.getBytes(UTF_8), lines.getBytes(UTF_16));
  }

  @MethodSource("batches")
  @FuzzTest(maxDuration = DURATION)
  void batch(byte[] data) {
    Run run = Run.withInput(data, "plan", Run.ROADMAP, "--batch", "-");
    assertThat(run.status()).as(run.err()).isNotEqualTo(Main.FAULT);
    assertThat(run.out().split("\n", -1)).allMatch(line -> line.isEmpty() || line.endsWith("}"));
  }

  static Stream<byte[]> words() {
    return Stream.of("0,-1,2e-1 bottle=0.7,0.3,0.15 carton=absent".getBytes(UTF_8));
  }

  @MethodSource("words")
  @FuzzTest(maxDuration = DURATION)
  void arguments(byte[] data) {
    List<String> words = List.of(Text.decode(data).split(" ", -1));
    try {
      QueryInput.ofArguments(
          words.subList(1, words.size()), words.getFirst(), null, List.of(), List.of(), List.of());
    } catch (BadInputException refusal) {
      assertThat(refusal.getMessage()).isNotBlank();
    }
  }
}
