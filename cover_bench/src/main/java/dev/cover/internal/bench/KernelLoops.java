package dev.cover.internal.bench;

import dev.cover.internal.geometry.KernelChoice;
import dev.cover.internal.geometry.Kernels;
import dev.cover.internal.geometry.Rigid;
import java.util.Arrays;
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
  private static final int CONFIGURATIONS = 64;

  /** Enough different questions that the processor cannot learn their branches. */
  private static final int QUESTIONS = 1 << 14;

  @Param("false")
  boolean vector;

  private final SplittableRandom random = new SplittableRandom(1);
  private final float[] hull = floats(3 * HULL_VERTICES);
  private final float[] boxes = floats(Kernels.BLOCK * Kernels.BOX_FIELDS);
  private final float[] questions = floats(QUESTIONS + 2);
  private final double[] angles = random.doubles(CONFIGURATIONS, -Math.PI, Math.PI).toArray();
  private final double[] sines = Arrays.stream(angles).map(Math::sin).toArray();
  private final double[] cosines = Arrays.stream(angles).map(Math::cos).toArray();
  private final double[] X_PF = random.doubles(Rigid.SIZE).toArray();
  private final double[][] X_WP = new double[Rigid.SIZE][];
  private final double[][] X_WF = new double[Rigid.SIZE][CONFIGURATIONS];
  private Kernels kernels = KernelChoice.scalar();
  private int asked;

  @Setup
  public void choose() {
    kernels = vector ? Kernels.ACTIVE : KernelChoice.scalar();
    Arrays.setAll(X_WP, _ -> random.doubles(CONFIGURATIONS).toArray());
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

  @Benchmark
  public double[] sinCos() {
    kernels.sinCos(angles, sines, cosines);
    return sines;
  }

  @Benchmark
  public double[][] turn() {
    kernels.turn(X_WP, X_PF, sines, cosines, X_WF);
    return X_WF;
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
