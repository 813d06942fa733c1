package dev.cover.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.scene.Toys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The kernels work in floats, and what they lose by it is paid for. */
class FloatMarginsTest {
  private final SplittableRandom random = new SplittableRandom(2);

  @Test
  void aHullsOuterRoundingCoversTheVertexThatFloatsMiss() {
    double[] found = new double[3];
    for (int trial = 0; trial < 200; trial++) {
      // The top face is level to within what a float can tell.
      double[] points = random.doubles(90, -1, 1).toArray();
      IntStream.range(0, 15).forEach(i -> points[3 * i + 2] = 1 + 1e-8 * random.nextDouble());
      Convex hull = Convex.hull(points, Rigid.identity());
      hull.support(0, 0, 1, found);
      double top = IntStream.range(0, 15).mapToDouble(i -> points[3 * i + 2]).max().orElseThrow();
      assertThat(found[2] + hull.outerRounding()).isGreaterThanOrEqualTo(top);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16, 17, 700})
  void aBoxTreeFindsEveryShapeThatASphereJustReaches(int count) {
    List<Convex> shapes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] p = random.doubles(6, -30, 30).toArray();
      shapes.add(
          Convex.of(
              Toys.shape(i % 4, 0.5, random),
              Poses.fromXyzRpy(p[0], p[1], p[2], p[3], p[4], p[5])));
    }
    double[] padding = random.doubles(count, 0, 0.1).toArray();
    BoxTree tree = new BoxTree(shapes, padding);
    int[] found = new int[count];
    double[] corner = new double[3];
    for (int trial = 0; trial < 2000; trial++) {
      int shape = trial % count;
      Vector3D out =
          Vector3D.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
              .normalize();
      shapes.get(shape).support(out.getX(), out.getY(), out.getZ(), corner);
      double radius = 0.2 * random.nextDouble();
      Vector3D centre = Vector3D.of(corner).add(radius + padding[shape] - 1e-10, out);
      int reached = tree.reached(centre.getX(), centre.getY(), centre.getZ(), radius, found);
      assertThat(Arrays.copyOf(found, reached)).contains(shape).hasSizeLessThan(5);
    }
  }
}
