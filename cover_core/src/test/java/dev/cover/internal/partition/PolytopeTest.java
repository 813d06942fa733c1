package dev.cover.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.ConvexVolume;
import org.apache.commons.geometry.euclidean.threed.Plane;
import org.apache.commons.geometry.euclidean.threed.Planes;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.numbers.core.Precision;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolytopeTest {
  private static final Precision.DoubleEquivalence PRECISION =
      Precision.doubleEquivalenceOfEpsilon(1e-12);

  private final SplittableRandom random = new SplittableRandom(10);

  /** The cuts use up to three of the cube's dimensions, so Commons Geometry can measure them. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void aCutCubeHasTheVolumeThatCommonsGeometryFinds(int dimensions) {
    for (int trial = 0; trial < 100; trial++) {
      List<Plane> bounds = new ArrayList<>();
      for (Vector3D axis :
          List.of(Vector3D.of(1, 0, 0), Vector3D.of(0, 1, 0), Vector3D.of(0, 0, 1))) {
        bounds.add(Planes.fromPointAndNormal(axis, axis, PRECISION));
        bounds.add(Planes.fromPointAndNormal(axis.negate(), axis.negate(), PRECISION));
      }
      Polytope part = Polytope.cube(dimensions);
      for (int cut = 0; cut <= trial % 7; cut++) {
        double[] normal = new double[3];
        double[] plane = {0, 0, 0, 0, -random.nextDouble(0.05, 1)};
        for (int d = 0; d < Math.min(3, dimensions); d++) {
          normal[d] = random.nextGaussian();
          plane[(d + trial) % dimensions] = normal[d];
        }
        Vector3D n = Vector3D.of(normal);
        bounds.add(Planes.fromPointAndNormal(n.multiply(-plane[4] / n.normSq()), n, PRECISION));
        part = part.split(plane, cut)[0];
      }
      assertThat(part.fraction())
          .as("trial %d", trial)
          .isCloseTo(ConvexVolume.fromBounds(bounds).getSize() / 8, within(1e-10));
    }
  }

  /** The sum of four uniform numbers has the Irwin-Hall distribution. These cuts meet vertices. */
  @Test
  void aDiagonalCutInFourDimensionsHasItsKnownVolume() {
    Map<Integer, Double> below = Map.of(-4, 0.0, -3, 1 / 384.0, -2, 1 / 24.0, 0, 0.5, 2, 23 / 24.0);
    below.forEach(
        (sum, fraction) -> {
          Polytope[] sides = Polytope.cube(4).split(new double[] {1, 1, 1, 1, -sum}, 0);
          assertThat(sides[0].isEmpty() ? 0 : sides[0].fraction())
              .isCloseTo(fraction, within(1e-12));
          assertThat(sides[1].fraction()).isCloseTo(1 - fraction, within(1e-12));
        });
  }
}
