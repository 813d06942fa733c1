package dev.cover.ros.cli;

import dev.cover.ros.bench.BuildBench;
import dev.cover.ros.bench.KernelsBench;
import dev.cover.ros.bench.LookupBench;
import dev.cover.ros.bench.PaperBench;
import dev.cover.ros.bench.RosBench;
import dev.cover.ros.bench.ScalingBench;
import dev.cover.ros.bench.ScratchBench;
import dev.cover.ros.bench.SoundnessBench;
import dev.cover.ros.bench.StoppingBench;
import picocli.CommandLine.Command;

/** {@code cover bench}: only a name for its subcommands. */
@Command(
    description = "Runs a benchmark.",
    subcommands = {
      LookupBench.class,
      BuildBench.class,
      ScalingBench.class,
      ScratchBench.class,
      KernelsBench.class,
      PaperBench.class,
      SoundnessBench.class,
      StoppingBench.class,
      RosBench.class
    })
final class BenchCommand {}
