package dev.cover.internal.bench;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormat;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one JMH benchmark in a JVM of its own, with this one's flags. */
final class Jmh {
  private static final int ITERATIONS = 5;

  private Jmh() {}

  /**
   * The mean nanoseconds of an operation, in the median iteration. It warms up as long as it
   * measures.
   */
  static double nanoseconds(
      Class<?> benchmarks, String method, Map<String, String> parameters, Duration time) {
    // JMH's lock would fail this run whenever anything else on the machine uses JMH.
    System.setProperty("jmh.ignoreLock", "true");
    TimeValue iteration = TimeValue.nanoseconds(time.toNanos() / ITERATIONS);
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include(Pattern.quote(benchmarks.getName() + "." + method) + "$")
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .warmupIterations(ITERATIONS)
            .warmupTime(iteration)
            .measurementIterations(ITERATIONS)
            .measurementTime(iteration)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    parameters.forEach(options::param);
    try {
      // JMH passes on whatever its JVM prints, and standard output is for our results alone.
      OutputFormat toStandardError =
          OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT);
      return new Runner(options.build(), toStandardError)
          .runSingle()
          .getPrimaryResult()
          .getStatistics()
          .getPercentile(50);
    } catch (RunnerException failure) {
      throw new IllegalStateException("JMH failed to run " + method, failure);
    }
  }
}
