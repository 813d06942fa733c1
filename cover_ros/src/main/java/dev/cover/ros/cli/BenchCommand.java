package dev.cover.ros.cli;

import dev.cover.ros.bench.RosBench;
import picocli.CommandLine.Command;

/** {@code cover bench}: only a name for its subcommands. */
@Command(description = "Runs a benchmark.", subcommands = RosBench.class)
final class BenchCommand {}
