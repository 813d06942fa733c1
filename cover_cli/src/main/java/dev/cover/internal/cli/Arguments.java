package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.store.OutputFile;
import dev.cover.internal.text.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** Checks of arguments that several commands share. */
final class Arguments {

  /** Thirty years, well short of overflowing a deadline in nanoseconds. */
  private static final double MAX_SECONDS = 1e9;

  private Arguments() {}

  static Duration seconds(double value, String option) {
    if (value <= 0) {
      throw new BadInputException(
          option + " is " + Numbers.show(value) + "; give seconds, above 0");
    }
    return Duration.ofNanos((long) (Math.min(value, MAX_SECONDS) * 1e9));
  }

  static int threads(int count) {
    if (count < 1 || count > BuildOptions.MAX_THREADS) {
      throw new BadInputException(
          "--threads is " + count + "; give 1 to " + BuildOptions.MAX_THREADS);
    }
    return count;
  }

  /** Refuses, before any work is done, an output that cannot be written or is also an input. */
  static void checkOutput(Path output, List<Path> inputs) {
    for (Path input : inputs) {
      if (isSameFile(input, output)) {
        throw new BadInputException(
            "-o " + output + " would overwrite an input; name another file");
      }
    }
    OutputFile.checkWritable(output);
  }

  private static boolean isSameFile(Path one, Path other) {
    try {
      return Files.isRegularFile(one) && Files.isSameFile(one, other);
    } catch (IOException notThere) {
      return false;
    }
  }
}
