package dev.cover.internal.bench;

import dev.cover.BadInputException;
import dev.cover.internal.cli.bench.Row;
import dev.cover.internal.cli.bench.TableBench;
import dev.cover.internal.geometry.KernelChoice;
import dev.cover.internal.geometry.Kernels;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cover bench kernels}. */
@Command(
    name = "kernels",
    description = "Times each vector kernel beside its scalar twin, on JMH.",
    showDefaultValues = true)
public final class KernelsBench extends TableBench {
  @Parameters(
      paramLabel = "KERNEL",
      description = "Some of: ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Kernel> kernels = List.of(Kernel.values());

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "Of warm-up, and again of measurement, for each twin.")
  private double seconds = 1;

  /** Named as the methods of {@link KernelLoops}. */
  private enum Kernel {
    furthest,
    reached
  }

  @Override
  public List<Row> measure(Path scratch) {
    Duration time = seconds(seconds, "--seconds");
    if (Kernels.ACTIVE.getClass().equals(KernelChoice.scalar().getClass())) {
      throw new BadInputException(
          "the vector kernels do not run here: they need --add-modules jdk.incubator.vector, and vectors of 128 to 512 bits");
    }
    List<Row> rows = new ArrayList<>();
    for (Kernel kernel : kernels) {
      progress("timing " + kernel);
      double scalar =
          Jmh.nanoseconds(KernelLoops.class, kernel.name(), Map.of("vector", "false"), time);
      double vector =
          Jmh.nanoseconds(KernelLoops.class, kernel.name(), Map.of("vector", "true"), time);
      rows.add(
          new Row()
              .put("kernel", kernel.name())
              .figure("scalar_ns", scalar)
              .figure("vector_ns", vector)
              .figure("speed_up", scalar / vector));
    }
    return rows;
  }
}
