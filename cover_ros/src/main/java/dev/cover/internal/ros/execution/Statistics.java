package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.ResultCode;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Counts for {@code /diagnostics}. Thread-safe. */
public final class Statistics {
  private static final long LONGEST_LOOKUP = TimeUnit.SECONDS.toNanos(1);

  private final Map<ResultCode, Long> codes = new EnumMap<>(ResultCode.class);
  private final Histogram lookups = new Histogram(LONGEST_LOOKUP, 2);
  private double maxDeviation;
  private String lastRefusal = "";

  /**
   * The figures since the node was ready.
   *
   * @param codes how many requests ended with each
   * @param lookupNanos a copy
   * @param maxDeviation in metres
   */
  public record Summary(
      Map<ResultCode, Long> codes,
      Histogram lookupNanos,
      double maxDeviation,
      String lastRefusal) {}

  public synchronized Summary summary() {
    return new Summary(Map.copyOf(codes), lookups.copy(), maxDeviation, lastRefusal);
  }

  synchronized void reset() {
    codes.clear();
    lookups.reset();
    lastRefusal = "";
  }

  synchronized void count(Result result) {
    observeDeviation(result);
    codes.merge(result.code(), 1L, Long::sum);
    if (result.lookupNanos() > 0) {
      lookups.recordValue(Math.min(result.lookupNanos(), LONGEST_LOOKUP));
    }
    if (result.code() != ResultCode.SOLVED) {
      lastRefusal = result.message();
    }
  }

  synchronized void observeDeviation(Result result) {
    Result.Run run = result.run();
    maxDeviation = run == null ? maxDeviation : Math.max(maxDeviation, run.maxDeviation());
  }
}
