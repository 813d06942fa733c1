package dev.cover.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.text.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** What is listed here has been released: add to it, but never change or remove. */
class ReleasedInterfaceTest {
  private static final String FIGURES =
      "coverage{lower upper} attainable relative impossible unresolved sampled{value low high samples}";

  @ParameterizedTest
  @CsvSource({
    "build, -o --output --seed --budget --threads --target --from --cover --if-changed --json",
    "info, --json",
    "plan, --task --joints --held --goal --grasp --spot --batch --scratch-timeout --json",
    "refusals, --json",
    "verify, -o --output --json",
    "import, --movable --clearance --robot -o --output --arg --package --group --tool --limits",
    "report, -o --output"
  })
  void eachCommandHasItsFlagsInItsHelpAndInTheManual(String command, String flags)
      throws IOException {
    CommandLine line = new Main(System.in, System.out, System.err).commandLine(command);
    Set<String> names = line.getSubcommands().get(command).getCommandSpec().optionsMap().keySet();
    assertThat(names).containsExactlyInAnyOrder((flags + " -h --help").split(" "));
    Run help = Run.of(command, "--help");
    assertThat(help.status()).isZero();
    assertThat(help.out()).contains(names).contains("Usage: cover " + command);
    assertThat(Files.readString(Path.of("../docs/commands.md"))).contains(flags.split(" "));
  }

  @Test
  void theSummaryKeepsItsKeys() {
    String obstacle = "{shape count region{x y z yaw} tolerance mass}";
    String task =
        "{"
            + FIGURES
            + " seconds{min median max} predicted_deviation stock_speed vertices edges paths leaves cuts lookup_bound{table_reads plane_tests word_operations}"
            + " snapped_walk_bound{table_reads plane_tests word_operations}"
            + " stop_reason fingers{panda_finger_joint1 panda_finger_joint2} load{mass xyz} starts{name joints "
            + FIGURES
            + " paths} goals{name joints}}";
    assertThat(keys(Run.of("info", Run.ROADMAP, "--json").json()))
        .isEqualTo(
            "{format scene source seed robot{name base_frame tool_frame joint_names"
                + " chain{axes{pose prismatic joint multiplier offset} tool}"
                + " linkage{lever followers{}}} clearance controller"
                + " obstacles{bottle%s carton%s} tasks{pick%s carry%s} bytes}",
            obstacle, obstacle, task, task);
  }

  @Test
  void answersKeepTheirKeys() {
    assertThat(keys(Run.of("plan", Run.ROADMAP, "bottle=absent", "carton=absent", "--json").json()))
        .isEqualTo(
            "{status start goal path fixed_time"
                + " trajectory{joint_names points{t positions velocities accelerations}}}");
    assertThat(keys(Run.of("plan", Run.ROADMAP, "--json").json())).isEqualTo("{status message}");
  }

  /** The keys of an object, or of the first one in a list. */
  private static String keys(Value value) {
    if (value.isList()) {
      return keys(value.items().getFirst());
    }
    return value.isMap()
        ? value.entries().entrySet().stream()
            .map(entry -> entry.getKey() + keys(entry.getValue()))
            .collect(Collectors.joining(" ", "{", "}"))
        : "";
  }
}
