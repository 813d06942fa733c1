package dev.cover.ros.execution;

import dev.cover.ros.outcome.Verdict;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Counts for {@code /diagnostics}. Thread-safe. */
public final class Statistics {
  private static final long LONGEST_LOOKUP = TimeUnit.SECONDS.toNanos(1);

  private final Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
  private final Histogram lookups = new Histogram(LONGEST_LOOKUP, 2);
  private double maxDeviation;
  private String lastRefusal = "";

  /**
   * The figures since the node was ready.
   *
   * @param verdicts how many requests ended with each
   * @param lookupNanos a copy
   * @param maxDeviation in metres
   */
  public record Summary(
      Map<Verdict, Long> verdicts,
      Histogram lookupNanos,
      double maxDeviation,
      String lastRefusal) {}

  public synchronized Summary summary() {
    return new Summary(Map.copyOf(verdicts), lookups.copy(), maxDeviation, lastRefusal);
  }

  public synchronized void reset() {
    verdicts.clear();
    lookups.reset();
    lastRefusal = "";
  }

  synchronized void count(Answer answer) {
    verdicts.merge(answer.verdict(), 1L, Long::sum);
    if (answer.lookupNanos() > 0) {
      lookups.recordValue(Math.min(answer.lookupNanos(), LONGEST_LOOKUP));
    }
    if (answer.verdict() != Verdict.SOLVED) {
      lastRefusal = answer.message();
    }
  }

  synchronized void observeDeviation(double metres) {
    maxDeviation = Math.max(maxDeviation, metres);
  }
}
