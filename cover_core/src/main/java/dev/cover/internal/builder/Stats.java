package dev.cover.internal.builder;

import java.util.Map;
import java.util.TreeMap;
final class Stats { // TRACE
  static final Map<String, Long> ALL = new TreeMap<>();
  static final long T0 = System.nanoTime();
  static synchronized void add(String k, long v) { ALL.merge(k, v, Long::sum); }
  static void mark(String what) {
    if (Boolean.getBoolean("trace")) System.err.printf("%6.2f cpu %6.2f %s %s%n", (System.nanoTime() - T0) / 1e9, ProcessHandle.current().info().totalCpuDuration().get().toMillis() / 1e3, what, ALL);
    ALL.clear();
  }
}
