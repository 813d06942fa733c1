package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.Toys;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Awkward scenes. {@link Builds} audits each roadmap; {@code -Dcover.scenes=N} makes more. */
class RandomScenesTest {
  private static final Arm PANDA = Toys.panda();
  private static final Task SWING = Toys.task(PANDA, Builds.LEFT, Builds.RIGHT);

  private final Builds builds = new Builds();

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("cover.scenes", 6));
  }

  /** Among fixed plates and rods, with any shapes, and regions of any dimensions. */
  @ParameterizedTest
  @MethodSource("seeds")
  void aSmallArmInARandomCell(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Arm crane = Toys.crane(Toys.shape(random.nextInt(4), 0.1, random));
    FixedBody[] fixed =
        IntStream.range(0, 3)
            .mapToObj(
                i ->
                    new FixedBody(
                        "thin" + i,
                        thin(random),
                        Poses.fromXyzRpy(
                            random.nextDouble(0.4, 0.8),
                            random.nextDouble(-0.1, 0.1),
                            0,
                            0,
                            random.nextDouble(),
                            random.nextDouble(3)),
                        List.of()))
            .toArray(FixedBody[]::new);
    Movable[] movable =
        IntStream.range(0, random.nextInt(1, 3))
            .mapToObj(
                i ->
                    obstacle(
                        "thing" + i,
                        random.nextInt(3) == 0
                            ? thin(random)
                            : Toys.shape((seed + i) % 4, 0.2, random),
                        random.nextInt(16),
                        0,
                        random))
            .toArray(Movable[]::new);
    Task task = Toys.task(crane, new double[] {0.8, 0, 0.6}, new double[] {0, -0.8, 0.6}, fixed);

    assertThat(builds.build(Toys.scene(task, movable), Builds.QUICK).pathTasks().getFirst().paths())
        .isNotEmpty();
  }

  /** Each bit of {@code dimensions} lets one of x, y, z and yaw vary. */
  @ParameterizedTest
  @CsvSource({"0, 7", "1, 3", "2, 11", "2, 15", "3, 11", "2, 8", "1, 4"})
  void aPandasPathAmongEachShapeAndKindOfRegion(int kind, int dimensions) {
    SplittableRandom random = new SplittableRandom(dimensions);
    Scene scene =
        Toys.scene(
            SWING, obstacle("thing", Toys.shape(kind, 0.2, random), dimensions, 0.25, random));
    Coverage.Proved coverage =
        builds.verify(scene, Builds.straight(scene)).pathTasks().getFirst().coverage();

    assertThat(coverage.upper() - coverage.lower()).isLessThan(0.05);
  }

  @Test
  void aPeaInsideALinkLeavesNothingCoverable() {
    assertNothingCoverable(
        new Movable(
            "pea",
            new Shape.Sphere(0.002),
            Toys.region(-0.01, 0.01, -0.01, 0.01, 0.24, 0.26, 0, 0),
            0));
  }

  @Test
  void soDoesACrateAroundTheArm() {
    assertNothingCoverable(
        new Movable("crate", new Shape.Box(3, 4, 3), Toys.region(0, 0.1, 0, 0.1, 0, 0, 0, 1), 0));
  }

  @Test
  void anObstacleWithOnePoseIsGoneAround() {
    Movable post =
        new Movable(
            "post",
            new Shape.Cylinder(0.0005, 0.5),
            Toys.region(0.55, 0.55, 0, 0, 0.2, 0.2, 0, 0),
            0);
    Scene scene = Toys.scene(SWING, post);

    assertThat(
            builds.verify(scene, Builds.straight(scene)).pathTasks().getFirst().coverage().upper())
        .isZero();
    assertThat(builds.build(scene, Builds.QUICK).pathTasks().getFirst().coverage().lower()).isOne();
  }

  @Test
  void aStartThatIsTheGoalIsSolvedWheneverItIsFree() {
    Movable ball =
        new Movable(
            "ball", new Shape.Sphere(0.05), Toys.region(0.2, 0.6, 0.2, 0.6, 0.3, 0.3, 0, 0), 0);
    Scene scene = Toys.scene(Toys.task(PANDA, Builds.LEFT, Builds.LEFT), ball);
    for (StoredRoadmap roadmap :
        List.of(builds.build(scene, Builds.QUICK), builds.verify(scene, Builds.straight(scene)))) {
      Coverage.Proved coverage = roadmap.pathTasks().getFirst().coverage();
      assertThat(coverage.attainable()).isLessThan(0.9);
      assertThat(coverage.relative().orElseThrow()).isGreaterThan(0.98);
    }
  }

  @Test
  void withNoMovableObstacleEverythingIsCovered() {
    assertThat(
            builds.build(Toys.scene(SWING), Builds.QUICK).pathTasks().getFirst().coverage().lower())
        .isOne();
  }

  @Test
  void withNoClearanceTheArmStillTouchesNothing() {
    Movable box =
        new Movable(
            "box",
            new Shape.Box(0.1, 0.05, 0.3),
            Toys.region(0.55, 0.55, -0.8, 0.8, 0.15, 0.15, 0, 0),
            0);
    Scene scene = new Scene("tight", "", PANDA.robot(), 0, List.of(box), List.of(SWING));

    assertThat(
            builds.verify(scene, Builds.straight(scene)).pathTasks().getFirst().coverage().lower())
        .isBetween(0.1, 0.9);
  }

  private void assertNothingCoverable(Movable obstacle) {
    Coverage.Proved coverage =
        builds.build(Toys.scene(SWING, obstacle), Builds.QUICK).pathTasks().getFirst().coverage();
    assertThat(coverage.attainable()).isZero();
    assertThat(coverage.relative()).isEmpty();
  }

  private static Shape thin(SplittableRandom random) {
    return random.nextBoolean() ? new Shape.Box(0.15, 0.001, 0.2) : new Shape.Cylinder(0.0005, 0.2);
  }

  private static Movable obstacle(
      String name, Shape shape, int dimensions, double height, SplittableRandom random) {
    double[] middles = {
      random.nextDouble(0.55, 0.7) + (dimensions & 1) * 0.2,
      random.nextDouble(-0.2, 0.2),
      height,
      random.nextDouble(-3, 3)
    };
    double[] halves = {0.5, 1.2, 0.6, random.nextDouble(4)};
    double[] ends = new double[8];
    Arrays.setAll(
        ends,
        i -> middles[i / 2] + (2 * (i % 2) - 1) * (dimensions >> (i / 2) & 1) * halves[i / 2]);
    return new Movable(name, shape, Toys.region(ends), random.nextInt(2) * 0.004);
  }
}
