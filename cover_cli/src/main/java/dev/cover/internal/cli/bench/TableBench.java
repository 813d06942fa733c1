package dev.cover.internal.cli.bench;

import dev.cover.BadInputException;
import dev.cover.internal.report.Json;
import dev.cover.internal.text.Numbers;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * A benchmark whose result is some rows. As JSON they are "rows"; a lone one is also the top level.
 */
@SuppressWarnings("NullAway.Init")
public abstract class TableBench implements Benchmark {
  @Spec private CommandSpec spec;

  @Option(names = "--json", description = "Prints JSON instead of a table.")
  private boolean json;

  /** Measures. The folder is for files that need not last. */
  public abstract List<Row> measure(Path scratch) throws IOException, InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    List<Row> rows;
    try (TemporaryFolder scratch = new TemporaryFolder()) {
      rows = measure(scratch.path());
    }
    Json top = rows.size() == 1 ? rows.getFirst().json() : new Json();
    PrintWriter out = spec.commandLine().getOut();
    out.println(json ? top.put("rows", rows.stream().map(Row::json).toList()) : Row.table(rows));
    out.flush();
    return passed() ? 0 : 1;
  }

  /** Whether what was measured is acceptable; if not, the exit status is 1. */
  boolean passed() {
    return true;
  }

  public final void progress(String message) {
    spec.commandLine().getErr().println("[INFO] " + message);
  }

  public static void requireAtLeast(double least, double value, String option) {
    if (value < least) {
      throw new BadInputException(
          "%s is %s; give at least %s".formatted(option, Numbers.show(value), Numbers.show(least)));
    }
  }

  public static Duration seconds(double value, String option) {
    requireAtLeast(0.001, value, option);
    return Duration.ofNanos((long) (value * 1e9));
  }
}
