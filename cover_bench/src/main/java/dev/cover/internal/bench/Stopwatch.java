package dev.cover.internal.bench;

import dev.cover.internal.motion.TerminationCondition;
import java.time.Duration;

/** Time since it was made. */
final class Stopwatch {
  private final long began = System.nanoTime();

  /** True once so much time has passed. */
  static TerminationCondition after(Duration time) {
    Stopwatch watch = new Stopwatch();
    long limit = time.toNanos();
    return () -> watch.nanoseconds() >= limit;
  }

  long nanoseconds() {
    return System.nanoTime() - began;
  }

  double seconds() {
    return (double) nanoseconds() / 1e9;
  }
}
