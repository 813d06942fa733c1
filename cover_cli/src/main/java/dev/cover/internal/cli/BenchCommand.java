package dev.cover.internal.cli;

import dev.cover.internal.cli.bench.Benchmark;
import dev.cover.internal.cli.bench.SoundnessBench;
import dev.cover.internal.cli.bench.StoppingBench;
import java.util.ServiceLoader;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code cover bench}: only a name for its subcommands. */
@Command(
    description = "Runs a benchmark.",
    footer = "Every benchmark but soundness and stopping needs a clone.")
final class BenchCommand {
  private BenchCommand() {}

  /** The command, with the shipped checks and every benchmark that is on the class path. */
  static CommandLine withBenchmarks() {
    CommandLine line = new CommandLine(new BenchCommand());
    ServiceLoader.load(Benchmark.class).forEach(line::addSubcommand);
    return line.addSubcommand(new SoundnessBench()).addSubcommand(new StoppingBench());
  }
}
