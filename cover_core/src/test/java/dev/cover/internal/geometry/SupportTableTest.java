package dev.cover.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The table against the scan of every vertex, whose place it takes at no fixed moment. */
class SupportTableTest {
  private static final int VERTICES = 160;
  private static final int TRIALS = 60_000;

  private final SplittableRandom random = new SplittableRandom(1);

  interface Cloud extends Function<SplittableRandom, Vector3D> {}

  static Stream<Named<Cloud>> clouds() {
    Cloud ball = r -> gaussian(r).normalize();
    return Stream.of(
        Named.of("ball", ball),
        Named.of("tiny ball", r -> ball.apply(r).multiply(1e-4)),
        Named.of("rod", r -> stretched(ball.apply(r), 30, 1)),
        Named.of("plate", r -> stretched(ball.apply(r), 1, 0)),
        Named.of("grid with repeats", r -> Vector3D.of(step(r), step(r), step(r))));
  }

  @ParameterizedTest
  @MethodSource("clouds")
  void itGivesTheScansVertexOrSaysThatItCannot(Cloud cloud) {
    float[] xyz = new float[3 * VERTICES];
    for (int i = 0; i < VERTICES; i++) {
      double[] point = cloud.apply(random).toArray();
      for (int c = 0; c < 3; c++) {
        xyz[c * VERTICES + i] = (float) point[c];
      }
    }
    SupportTable table = new SupportTable(xyz, VERTICES);
    Kernels scan = KernelChoice.scalar();
    int known = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      Vector3D d = direction(trial % 4, xyz);
      float x = (float) d.getX();
      float y = (float) d.getY();
      float z = (float) d.getZ();
      int vertex = table.furthest(x, y, z);
      if (vertex != SupportTable.UNKNOWN) {
        known++;
        assertThat(vertex).as("along %s", d).isEqualTo(scan.furthest(xyz, VERTICES, x, y, z));
      }
    }
    assertThat(known).isGreaterThan(TRIALS / 3);
    assertThat(table.furthest(0, 0, 0)).isEqualTo(SupportTable.UNKNOWN);
    assertThat(table.furthest(Float.NaN, 1, 0)).isEqualTo(SupportTable.UNKNOWN);
    assertThat(table.furthest(0, Float.POSITIVE_INFINITY, 0)).isEqualTo(SupportTable.UNKNOWN);
  }

  /** Any direction, one of any length, one on the cells' borders, or one that ties two vertices. */
  private Vector3D direction(int kind, float[] xyz) {
    Vector3D any = gaussian(random);
    return switch (kind) {
      case 0 -> any;
      case 1 -> any.multiply(Math.pow(10, random.nextDouble(-12, 12)));
      case 2 -> {
        int x = random.nextInt(-32, 33);
        int y = random.nextInt(Math.abs(x) - 32, 33 - Math.abs(x));
        yield Vector3D.of(x, y, Math.copySign(32 - Math.abs(x) - Math.abs(y), any.getZ()));
      }
      default -> {
        Vector3D edge = furthest(xyz, any).vectorTo(furthest(xyz, any.add(0.2, gaussian(random))));
        yield edge.norm() > 0 ? any.reject(edge) : any;
      }
    };
  }

  private static Vector3D furthest(float[] xyz, Vector3D d) {
    int i =
        KernelChoice.scalar()
            .furthest(xyz, VERTICES, (float) d.getX(), (float) d.getY(), (float) d.getZ());
    return Vector3D.of(xyz[i], xyz[VERTICES + i], xyz[2 * VERTICES + i]);
  }

  private static Vector3D gaussian(SplittableRandom random) {
    return Vector3D.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
  }

  private static Vector3D stretched(Vector3D point, double inX, double inZ) {
    return Vector3D.of(inX * point.getX(), point.getY(), inZ * point.getZ());
  }

  private static double step(SplittableRandom random) {
    return 0.1 * random.nextInt(-2, 3);
  }
}
