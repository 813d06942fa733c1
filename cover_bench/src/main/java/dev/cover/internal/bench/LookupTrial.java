package dev.cover.internal.bench;

import com.sun.management.ThreadMXBean;
import dev.cover.internal.baseline.Arrangement;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.scene.Scene;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Times single lookups, each of a new arrangement. The clock costs about as much as a lookup, so
 * its own median is measured alongside, and taken off every time.
 */
final class LookupTrial {
  /**
   * Arrangements are drawn between the timed parts, few enough at a time to leave the caches alone.
   */
  static final int BATCH = 256;

  private static final int LONGS_PER_CACHE_LINE = 8;
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  private final Query query;
  private final Scene scene;
  private final SplittableRandom random = new SplittableRandom(7);
  private final Arrangement[] batch = new Arrangement[BATCH];
  private final @Nullable Answer[] answers = new Answer[BATCH];
  private final long[] times = new long[BATCH];
  private final long timerCost;
  private long allocated;

  /** Sets up and warms up. */
  LookupTrial(Lookup lookup, Duration warmUp) {
    query = lookup.newQuery();
    scene = lookup.scene();
    Arrays.setAll(batch, _ -> Arrangement.sample(scene, random));
    Latencies clock = new Latencies();
    TerminationCondition warm = Stopwatch.after(warmUp);
    do {
      draw(BATCH);
      time(BATCH);
      timeNothing();
      Arrays.stream(times).forEach(time -> clock.add(time, false));
    } while (!warm.isExpired());
    timerCost = clock.percentile(50);
  }

  /** In nanoseconds. */
  long timerCost() {
    return timerCost;
  }

  /** The bytes that the lookups of {@link #warm} have allocated. */
  long allocated() {
    return allocated;
  }

  /** Lookups in close succession. */
  Latencies warm(int count) {
    Latencies latencies = new Latencies();
    for (int left = count; left > 0; left -= BATCH) {
      int size = Math.min(BATCH, left);
      draw(size);
      long before = THREADS.getCurrentThreadAllocatedBytes();
      time(size);
      allocated += THREADS.getCurrentThreadAllocatedBytes() - before;
      collect(size, latencies);
    }
    return latencies;
  }

  /** Lookups that each follow a sweep through so much memory, which evicts data and code. */
  Latencies cold(int count, int megabytes) {
    long[] ballast = new long[megabytes * (1 << 17)];
    Latencies latencies = new Latencies();
    for (int i = 0; i < count; i++) {
      draw(1);
      for (int at = 0; at < ballast.length; at += LONGS_PER_CACHE_LINE) {
        ballast[at]++;
      }
      // Only the clock is brought back.
      timeNothing();
      time(1);
      collect(1, latencies);
    }
    return latencies;
  }

  /** Lookups of given arrangements, each asked once. */
  Latencies of(List<Arrangement> arrangements) {
    Latencies latencies = new Latencies();
    for (Arrangement arrangement : arrangements) {
      Arrays.setAll(batch[0].poses(), i -> arrangement.poses()[i].clone());
      time(1);
      collect(1, latencies);
    }
    return latencies;
  }

  private void draw(int size) {
    for (int i = 0; i < size; i++) {
      batch[i].resample(scene, random);
    }
  }

  private void time(int size) {
    for (int i = 0; i < size; i++) {
      long began = System.nanoTime();
      answers[i] = batch[i].lookUp(query);
      times[i] = System.nanoTime() - began;
    }
  }

  private void timeNothing() {
    for (int i = 0; i < BATCH; i++) {
      long began = System.nanoTime();
      times[i] = System.nanoTime() - began;
    }
  }

  private void collect(int size, Latencies latencies) {
    for (int i = 0; i < size; i++) {
      latencies.add(times[i] - timerCost, answers[i] != null);
    }
  }
}
