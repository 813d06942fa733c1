package dev.cover.internal.bench;

import dev.cover.internal.geometry.KernelChoice;
import dev.cover.internal.geometry.Kernels;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** For JMH: one call of each kernel, on data of the size that the Panda gives it. */
@State(Scope.Thread)
public class KernelLoops {
  private static final int HULL_VERTICES = 128;

  /** Enough different questions that the processor cannot learn their branches. */
  private static final int QUESTIONS = 1 << 14;

  @Param("false")
  boolean vector;

  private final SplittableRandom random = new SplittableRandom(1);
  private final float[] hull = floats(3 * HULL_VERTICES);
  private final float[] boxes = floats(Kernels.BLOCK * Kernels.BOX_FIELDS);
  private final float[] questions = floats(QUESTIONS + 2);
  private Kernels kernels = KernelChoice.scalar();
  private int asked;

  @Setup
  public void choose() {
    kernels = vector ? Kernels.ACTIVE : KernelChoice.scalar();
  }

  @Benchmark
  public int furthest() {
    int at = next();
    return kernels.furthest(
        hull, HULL_VERTICES, questions[at], questions[at + 1], questions[at + 2]);
  }

  @Benchmark
  public int reached() {
    int at = next();
    return kernels.reached(boxes, 0, questions[at], questions[at + 1], questions[at + 2], 0.1f);
  }

  private int next() {
    asked = (asked + 3) & (QUESTIONS - 1);
    return asked;
  }

  private float[] floats(int count) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = random.nextFloat(-1, 1);
    }
    return values;
  }
}
