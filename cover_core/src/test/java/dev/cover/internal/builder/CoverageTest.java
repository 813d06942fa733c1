package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.roadmap.Coverage;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.TestScenes;
import dev.cover.internal.scene.Toys;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The coverage interval against the truth. A ball that runs along a line has it in closed form. */
class CoverageTest {
  private static final double BALL = 0.02;
  private static final double RUN = 0.4;
  private static final double REACH = BALL + Toys.CLEARANCE;
  private static final Task LINE =
      Toys.task(
          Toys.gantry(new Shape.Sphere(BALL)),
          new double[] {-0.16, -0.12, 0},
          new double[] {0.16, 0.12, 0});

  /** Regions have sides of 1 m, so an area or a volume is a share. */
  private static final Region PLANE = Toys.region(-0.5, 0.5, -0.5, 0.5, 0, 0, 0, 0);

  @Test
  void aSphereInAPlaneBlocksAStadium() {
    double r = REACH + 0.05 + 0.01;
    assertHolds(
        1 - Math.PI * r * r - 2 * r * RUN,
        1 - 2 * Math.PI * r * r,
        new Movable("ball", new Shape.Sphere(0.05), PLANE, 0.01));
  }

  @Test
  void aSphereInSpaceBlocksACapsule() {
    double r = REACH + 0.1;
    double ball = 4 * Math.PI * r * r * r / 3;
    Region space = Toys.region(-0.5, 0.5, -0.5, 0.5, -0.5, 0.5, 0, 0);
    assertHolds(
        1 - ball - Math.PI * r * r * RUN,
        1 - 2 * ball,
        new Movable("ball", new Shape.Sphere(0.1), space, 0));
  }

  /** By Steiner's formula, and Cauchy's for the mean width. */
  @Test
  void aBoxThatTurnsBlocksByItsAreaAndPerimeter() {
    double perimeter = 2 * (0.2 + 0.1);
    double standing = 0.2 * 0.1 + perimeter * REACH + Math.PI * REACH * REACH;
    Region turning = Toys.region(-0.5, 0.5, -0.5, 0.5, 0, 0, -Math.PI, Math.PI);
    assertHolds(
        1 - standing - RUN * (perimeter / Math.PI + 2 * REACH),
        1 - 2 * standing,
        new Movable("box", new Shape.Box(0.2, 0.1, 0.3), turning, 0));
  }

  @Test
  void theSharesOfManyObstaclesMultiply() {
    double r = REACH + 0.03;
    Movable[] cans =
        IntStream.range(0, 6)
            .mapToObj(i -> new Movable("can" + i, new Shape.Cylinder(0.03, 0.2), PLANE, 0))
            .toArray(Movable[]::new);
    assertHolds(
        Math.pow(1 - Math.PI * r * r - 2 * r * RUN, 6), Math.pow(1 - 2 * Math.PI * r * r, 6), cans);
  }

  @Test
  void aYawThatIsNearlyAWholePeriodWidensTheInterval() {
    Region nearly = Toys.region(0, 0, 0.45, 0.45, 0, 0, 0, 3.14);
    Scene scene = Toys.scene(LINE, new Movable("far", new Shape.Box(0.02, 0.01, 0.01), nearly, 0));
    assertThat(coverageOfTheLine(scene).lower())
        .isCloseTo(1 - (Math.PI - 3.14) / 3.14, within(1e-8));
  }

  /**
   * An upright square tube of thin sheet, which the ball can stand in. What it blocks is a band
   * around its wall, with the same area at every yaw.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.6})
  void aConcaveObstacleIsAvoidedAsItsHullAndBlocksWithItsTrueShape(double yaws) {
    double side = 0.16;
    double[] corners = Convex.of(new Shape.Box(side, side, 0.2), Poses.IDENTITY).boxCorners();
    int[] walls = {0, 1, 5, 0, 5, 4, 1, 3, 7, 1, 7, 5, 3, 2, 6, 3, 6, 7, 2, 0, 4, 2, 4, 6};
    Region region = Toys.region(-0.5, 0.5, -0.5, 0.5, 0, 0, 0, yaws);
    Scene scene =
        Toys.scene(LINE, new Movable("tube", new Shape.Mesh(corners, walls, false), region, 0));
    StoredRoadmap roadmap = new Builds().verify(scene, Builds.straight(scene));
    double band =
        side * side + 4 * side * REACH + Math.PI * REACH * REACH - Math.pow(side - 2 * REACH, 2);
    assertThat(roadmap.pathTasks().getFirst().coverage().attainable())
        .isBetween(1 - 2 * band, 1 - 1.9 * band);

    PathQuery query = new PathLookup(scene, roadmap.pathTasks().getFirst()).newQuery();
    SplittableRandom random = new SplittableRandom(1);
    int said = 0;
    int blocked = 0;
    for (int i = 0; i < 20_000; i++) {
      double x = random.nextDouble(-0.11, 0.11);
      double y = random.nextDouble(-0.11, 0.11);
      double yaw = yaws * random.nextDouble();
      query.question().obstacle(0).set(0.16 + x, 0.12 + y, 0, yaw);
      double u = Math.abs(x * Math.cos(yaw) + y * Math.sin(yaw)) - side / 2;
      double v = Math.abs(y * Math.cos(yaw) - x * Math.sin(yaw)) - side / 2;
      double toWall = u > 0 && v > 0 ? Math.hypot(u, v) : Math.abs(Math.max(u, v));
      if (query.solve() == Status.GOALS_BLOCKED) {
        assertThat(toWall).isLessThanOrEqualTo(REACH);
        said++;
      }
      blocked += toWall < REACH ? 1 : 0;
    }
    assertThat(said).isGreaterThan(blocked * 9 / 10);
    query.question().obstacle(0).set(0.16, 0.12, 0, 0);
    assertThat(query.ask(Duration.ofSeconds(1)).status()).isEqualTo(Status.UNCOVERED);
    query.question().obstacle(0).set(0.16, 0.12 + side / 2, 0, 0);
    assertThat(query.fromScratch().plan(Duration.ofSeconds(1)).status())
        .isEqualTo(Status.GOALS_BLOCKED);
  }

  @Test
  void aPartThatIsWhollyInsideAClosedMeshIsBlocked() {
    Shape.Mesh closed =
        ConvexHull.of(
            new Shape.Mesh(
                Convex.of(new Shape.Box(0.2, 0.2, 0.2), Poses.IDENTITY).boxCorners(),
                new int[0],
                false));
    double standing = 0.2 * 0.2 + 0.8 * REACH + Math.PI * REACH * REACH;
    Movable block =
        new Movable(
            "block", new Shape.Mesh(closed.vertices(), closed.triangles(), false), PLANE, 0);
    assertThat(coverageOfTheLine(Toys.scene(LINE, block)).attainable())
        .isBetween(1 - 2 * standing, 1.005 - 2 * standing);
  }

  @Test
  void aPandasPathIsFreeAsOftenAsDirectChecksFind() {
    Scene scene =
        TestScenes.parse(
            Builds.TABLE
                + """
                movable:
                  can: {cylinder: {radius: 0.04, height: 0.3}, region: {x: [0.25, 0.85], y: [-0.6, 0.6], z: 0.15}}
                  ball: {sphere: {radius: 0.05}, region: {x: [0.25, 0.85], y: [-0.6, 0.6], z: 0.3}}
                """);
    World world = World.of(scene.tasks().getFirst(), scene.clearance());
    SplittableRandom random = new SplittableRandom(1);
    int samples = 10_000;
    int free = 0;
    for (int i = 0; i < samples; i++) {
      List<PlacedObstacle> placed =
          scene.movable().stream()
              .map(
                  m ->
                      PlacedObstacle.of(
                          m,
                          new double[] {
                            random.nextDouble(0.25, 0.85),
                            random.nextDouble(-0.6, 0.6),
                            m.region().z().low(),
                            0
                          },
                          scene.clearance()))
              .toList();
      free +=
          new CollisionChecker(world.with(placed)).isFree(Curve.line(Builds.LEFT, Builds.RIGHT))
              ? 1
              : 0;
    }
    Coverage.Proved coverage = coverageOfTheLine(scene);
    double error = 4 * 0.5 / Math.sqrt(samples);
    assertThat((double) free / samples)
        .isBetween(coverage.lower() - error, coverage.upper() + error)
        .isBetween(0.1, 0.9);
    assertThat(coverage.upper() - coverage.lower()).isLessThan(0.01);
  }

  private static void assertHolds(double pathFree, double endsFree, Movable... obstacles) {
    Coverage.Proved coverage = coverageOfTheLine(Toys.scene(LINE, obstacles));
    assertThat(pathFree).isBetween(coverage.lower(), coverage.upper());
    assertThat(coverage.upper() - coverage.lower()).isLessThan(0.01);
    assertThat(coverage.attainable()).isBetween(endsFree, endsFree + 0.01);
  }

  private static Coverage.Proved coverageOfTheLine(Scene scene) {
    return new Builds().verify(scene, Builds.straight(scene)).pathTasks().getFirst().coverage();
  }
}
