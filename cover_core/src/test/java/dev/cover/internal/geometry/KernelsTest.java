package dev.cover.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The vector twin against the scalar one, to the bit. */
class KernelsTest {
  private final Kernels scalar = KernelChoice.scalar();
  private final Kernels vector = Kernels.ACTIVE;
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void theVectorTwinIsTheOneThatRuns() {
    assertThat(vector).isInstanceOf(VectorKernels.class);
  }

  @Test
  void bothChooseTheSameFurthestPointEvenAmongTies() {
    for (int trial = 0; trial < 20_000; trial++) {
      int count = Kernels.BLOCK * random.nextInt(1, 12);
      boolean ties = trial % 2 == 0;
      float[] xyz = floats(3 * count, ties);
      float[] d = floats(3, ties);
      assertThat(vector.furthest(xyz, count, d[0], d[1], d[2]))
          .as("trial %d", trial)
          .isEqualTo(scalar.furthest(xyz, count, d[0], d[1], d[2]));
    }
  }

  @Test
  void bothReachTheSameBoxes() {
    int node = Kernels.BLOCK * Kernels.BOX_FIELDS;
    Set<Integer> masks = new HashSet<>();
    for (int trial = 0; trial < 20_000; trial++) {
      float[] boxes = floats(2 * node, trial % 2 == 0);
      float[] p = floats(3, trial % 2 == 0);
      int mask = scalar.reached(boxes, node, p[0], p[1], p[2], 2);
      assertThat(vector.reached(boxes, node, p[0], p[1], p[2], 2))
          .as("trial %d", trial)
          .isEqualTo(mask);
      masks.add(mask);
    }
    assertThat(masks).hasSizeGreaterThan(1000);
  }

  @Test
  void theSinesAndCosinesAreRight() {
    double[] angles = random.doubles(1024, -20, 20).toArray();
    IntStream.range(0, 17).forEach(i -> angles[i] = (i - 8) * Math.PI / 2);
    double[][] found = new double[2][angles.length];
    IntStream.range(0, angles.length).forEach(i -> Angles.sinCos(angles[i], found[0], found[1], i));

    assertThat(found[0])
        .containsExactly(Arrays.stream(angles).map(Math::sin).toArray(), within(2e-14));
    assertThat(found[1])
        .containsExactly(Arrays.stream(angles).map(Math::cos).toArray(), within(2e-14));
  }

  private float[] floats(int count, boolean whole) {
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = whole ? (float) random.nextInt(-1, 2) : random.nextFloat(-1, 1);
    }
    return values;
  }
}
