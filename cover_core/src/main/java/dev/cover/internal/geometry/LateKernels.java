package dev.cover.internal.geometry;

import java.time.Duration;
import java.util.SplittableRandom;

/**
 * Runs the scalar twins until the vector twins are compiled. Before that, vector code is about a
 * hundred times slower than scalar code, which a check that guards a moving arm cannot wait for.
 * The twins agree to the bit, so the change can come at any instant.
 */
final class LateKernels implements Kernels {
  /** Tuning: enough calls to be timed, and few enough to take milliseconds when interpreted. */
  private static final int CALLS_PER_TRIAL = 200;

  /** Tuning: hulls have up to some hundred vertices, and the compiler must see all sizes. */
  private static final int MOST_BLOCKS = 8;

  /** Tuning: one trial can be won by an interrupt of the other twin. */
  private static final int WINS_IN_A_ROW = 20;

  private final Kernels scalar;
  private final Kernels vector;
  private volatile Kernels running;

  /** Keeps the compiler from dropping the rehearsed calls. */
  @SuppressWarnings("UnusedVariable")
  private int sink;

  LateKernels(Kernels scalar, Kernels vector) {
    this.scalar = scalar;
    this.vector = vector;
    running = scalar;
  }

  /** Rehearses both twins, and takes the vector one once it is the quicker. Says whether it did. */
  boolean rehearse(Duration longest) {
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[Math.max(3 * MOST_BLOCKS, BOX_FIELDS) * BLOCK];
    for (int i = 0; i < values.length; i++) {
      values[i] = random.nextFloat(-1, 1);
    }
    long deadline = System.nanoTime() + longest.toNanos();
    for (int wins = 0; System.nanoTime() - deadline < 0; ) {
      wins = nanosOf(vector, values) < nanosOf(scalar, values) ? wins + 1 : 0;
      if (wins == WINS_IN_A_ROW) {
        running = vector;
        return true;
      }
    }
    return false;
  }

  private long nanosOf(Kernels twin, float[] values) {
    long began = System.nanoTime();
    for (int i = 0; i < CALLS_PER_TRIAL; i++) {
      float x = values[i];
      float y = values[i + 1];
      float z = values[i + 2];
      sink += twin.furthest(values, BLOCK * (1 + i % MOST_BLOCKS), x, y, z);
      sink += twin.reached(values, 0, x, y, z, Math.abs(values[i + 3]));
    }
    return System.nanoTime() - began;
  }

  @Override
  public int furthest(float[] xyz, int count, float dx, float dy, float dz) {
    return running.furthest(xyz, count, dx, dy, dz);
  }

  @Override
  public int reached(float[] boxes, int offset, float x, float y, float z, float radius) {
    return running.reached(boxes, offset, x, y, z, radius);
  }
}
