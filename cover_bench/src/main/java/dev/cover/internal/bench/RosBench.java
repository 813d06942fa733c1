package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.internal.cli.bench.Benchmark;
import dev.cover.internal.cli.bench.TemporaryFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cover bench ros}. */
@Command(
    name = "ros",
    description = {
      "Times the plan service from a C client, beside a C service that repeats the same reply.",
      "It runs idle, then under 1 kHz of poses and joint states with markers on, in a network of"
          + " its own. Before that it takes the node's lookup time at two calls a second, to set beside the library's with cold caches. It needs a C compiler."
    })
@SuppressWarnings("NullAway.Init")
public final class RosBench implements Benchmark {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A roadmap.")
  private Path file;

  @Option(
      names = "--calls",
      paramLabel = "N",
      description = "Calls to each service in each phase (default: ${DEFAULT-VALUE}).")
  private int calls = 30_000;

  @Option(names = "--json", description = "Print JSON instead of a table.")
  private boolean json;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (calls < 1) {
      throw new BadInputException("--calls is " + calls + "; give at least 1");
    }
    Path home = Path.of(System.getProperty("cover.home", "."));
    if (!"1".equals(System.getenv("COVER_ISOLATED"))) {
      return runIsolated(home);
    }
    try (TemporaryFolder folder = new TemporaryFolder()) {
      print(new RosTrial(home, file, folder.path(), calls).run());
      return 0;
    } catch (IOException failure) {
      throw new BadInputException("the benchmark failed: " + failure.getMessage(), failure);
    }
  }

  /** Runs this same command again where it can reach no other node. */
  private int runIsolated(Path home) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(home.resolve("scripts/isolated").toString());
    command.addAll(List.of(home.resolve("cover").toString(), "bench", "ros", "--calls=" + calls));
    command.addAll(json ? List.of("--json", "--") : List.of("--"));
    command.add(file.toString());
    return new ProcessBuilder(command).inheritIO().start().waitFor();
  }

  private void print(Map<String, Double> figures) {
    PrintWriter out = spec.commandLine().getOut();
    String format = json ? "\"%s\": %.3f" : "%-24s %10.2f";
    List<String> rows = new ArrayList<>();
    figures.forEach((name, value) -> rows.add(String.format(Locale.ROOT, format, name, value)));
    out.println(json ? "{" + String.join(", ", rows) + "}" : String.join("\n", rows));
    out.flush();
  }
}
