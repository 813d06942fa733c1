package dev.cover.internal.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConvexHullTest {
  private static final AffineTransformMatrix3D TILT = Poses.fromXyzRpy(3, -2, 1, 0.3, 0.7, 1.1);

  interface Cloud extends Function<SplittableRandom, Vector3D> {}

  static List<Named<Cloud>> solids() {
    Cloud grid = r -> Vector3D.of(r.nextInt(4) * 0.1, r.nextInt(4) * 0.1, r.nextInt(4) * 0.1);
    return List.of(
        Named.of("ball", r -> Vector3D.of(r.nextGaussian(), r.nextGaussian(), r.nextGaussian())),
        Named.of("sphere", ConvexHullTest::onSphere),
        Named.of("grid with repeats", grid),
        Named.of("tilted grid", r -> TILT.apply(grid.apply(r))),
        Named.of("cylinder", r -> TILT.apply(onCircle(r).add(Vector3D.of(0, 0, r.nextInt(2))))),
        Named.of("flat but for rounding", r -> TILT.apply(onCircle(r))),
        Named.of(
            "needle", r -> Vector3D.of(r.nextDouble(), r.nextDouble(1e-9), r.nextDouble(1e-9))));
  }

  @ParameterizedTest
  @MethodSource("solids")
  void isClosedAndLeavesNoPointOutside(Cloud cloud) {
    for (int seed = 0; seed < 6; seed++) {
      List<Vector3D> points = draw(cloud, seed, 12 + 20 * seed);
      Shape.Mesh hull = hullOf(points);
      Set<List<Vector3D>> edges = new HashSet<>();
      for (List<Vector3D> face : faces(hull)) {
        assertThat(points).as("seed " + seed).containsAll(face);
        assertThat(points)
            .as("seed " + seed)
            .allMatch(p -> Orientation.of(face.get(0), face.get(1), face.get(2), p) <= 0);
        IntStream.range(0, 3).forEach(k -> edges.add(List.of(face.get(k), face.get((k + 1) % 3))));
      }
      assertThat(edges)
          .hasSize(hull.triangles().length)
          .allMatch(e -> edges.contains(e.reversed()));
    }
  }

  @Test
  void flatPointsGiveTheirOutlineFromBothSides() {
    Shape.Mesh hull = hullOf(draw(r -> Vector3D.of(r.nextInt(5), 0.3, r.nextInt(3)), 1, 300));
    double area =
        faces(hull).stream()
            .mapToDouble(
                f -> f.get(0).vectorTo(f.get(1)).cross(f.get(0).vectorTo(f.get(2))).norm() / 2)
            .sum();
    assertThat(area).isEqualTo(2 * 4 * 2, within(1e-12));
  }

  @Test
  void aLineGivesItsEndsAndAPointItself() {
    Shape.Mesh line = hullOf(draw(r -> Vector3D.of(1, 2, 3).multiply(r.nextInt(9)), 1, 99));
    assertThat(line.vertices()).containsExactlyInAnyOrder(0, 0, 0, 8, 16, 24);
    assertThat(hullOf(draw(r -> Vector3D.of(1, 2, 3), 1, 5)).vertices()).containsExactly(1, 2, 3);
  }

  @Test
  void keepsEveryPointOfALargeSphere() {
    Shape.Mesh hull = hullOf(draw(ConvexHullTest::onSphere, 1, 20_000));
    assertThat(hull.vertices()).hasSize(3 * 20_000);
    assertThat(hull.triangles()).hasSize(3 * (2 * 20_000 - 4));
  }

  private static Vector3D onSphere(SplittableRandom r) {
    return Vector3D.of(r.nextGaussian(), r.nextGaussian(), r.nextGaussian()).normalize();
  }

  private static Vector3D onCircle(SplittableRandom r) {
    double angle = r.nextInt(40) * Math.PI / 20;
    return Vector3D.of(Math.cos(angle), Math.sin(angle), 0);
  }

  private static List<Vector3D> draw(Cloud cloud, int seed, int count) {
    SplittableRandom random = new SplittableRandom(seed);
    return Stream.generate(() -> cloud.apply(random)).limit(count).toList();
  }

  private static Shape.Mesh hullOf(List<Vector3D> points) {
    double[] xyz = points.stream().flatMapToDouble(p -> Arrays.stream(p.toArray())).toArray();
    return ConvexHull.of(new Shape.Mesh(xyz, new int[0], false));
  }

  static List<List<Vector3D>> faces(Shape.Mesh mesh) {
    List<Vector3D> corners =
        Arrays.stream(mesh.triangles()).mapToObj(i -> Meshes.vertex(mesh, i)).toList();
    return IntStream.range(0, corners.size() / 3)
        .mapToObj(i -> corners.subList(3 * i, 3 * i + 3))
        .toList();
  }
}
