package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Toys;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GivenPathsTest {
  private static final double[] FROM = {-0.5, 0, 0};
  private static final double[] TO = {0.5, 0, 0};
  private static final double[] NORTH = {0, 0.4, 0};
  private static final double[] SOUTH = {0, -0.4, 0};
  private static final Arm GANTRY = Toys.gantry(new Shape.Sphere(0.02));
  private static final Movable BALL =
      new Movable("ball", new Shape.Sphere(0.05), Toys.region(-0.6, 0.6, -0.5, 0.5, 0, 0, 0, 0), 0);
  private static final Scene OPEN = Toys.scene(Toys.task(GANTRY, FROM, TO), BALL);
  private static final Scene WALLED =
      Toys.scene(
          Toys.task(
              GANTRY,
              FROM,
              TO,
              new FixedBody(
                  "wall",
                  new Shape.Box(0.001, 0.2, 0.2),
                  Poses.fromXyzRpy(0.25, 0, 0, 0, 0, 0),
                  List.of())),
          BALL);

  private final Builds builds = new Builds();

  @Test
  void aPathThatHitsAFixedBodyIsReportedWithThePlaceAndLeftOut() {
    PathRoadmap task =
        builds
            .verify(
                WALLED, Builds.paths(new double[][] {FROM, TO}, new double[][] {FROM, NORTH, TO}))
            .pathTasks()
            .getFirst();

    assertThat(builds.warnings)
        .singleElement()
        .asString()
        .contains(
            "path 1 is left out",
            "75 % of the way from waypoint 1 to 2",
            "tool touches wall. Plan it again for this scene, move wall, or if they may touch, list tool in the 'touches' of wall");
    assertThat(task.paths()).hasSize(1);
  }

  @Test
  void aPathIsServedAsGivenAndStopsAtItsCorner() {
    Trajectory served =
        builds
            .verify(OPEN, Builds.paths(new double[][] {TO, NORTH, FROM}))
            .pathTasks()
            .getFirst()
            .paths()
            .getFirst()
            .trajectory();

    assertThat(IntStream.range(0, served.times().length))
        .anyMatch(
            i ->
                Arrays.equals(served.positions()[i], NORTH)
                    && Arrays.equals(served.velocities()[i], new double[3]));
  }

  @Test
  void pathsThatShareAWaypointFormAGraphWhoseRoutesShareEdges() {
    GivenPaths diamond =
        Builds.paths(
            new double[][] {FROM, NORTH, TO},
            new double[][] {FROM, SOUTH, TO},
            new double[][] {NORTH, SOUTH});
    PathRoadmap task = builds.verify(OPEN, diamond).pathTasks().getFirst();

    assertThat(task.paths()).hasSize(4);
    assertThat(task.vertices()).isEqualTo(4);
    assertThat(task.edges().size())
        .isLessThan(task.paths().stream().mapToInt(path -> path.edges().length).sum());
  }

  @Test
  void aPathBetweenOtherPosesIsReportedAndCoversNothing() {
    PathRoadmap task =
        builds.verify(OPEN, Builds.paths(new double[][] {FROM, NORTH})).pathTasks().getFirst();

    assertThat(builds.warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("coverage of 0", "no path"),
            second -> assertThat(second).contains("path 1 is left out"));
    assertThat(task.coverage().upper()).isZero();
  }

  @Test
  void anEarlierRoadmapsPathsAreKeptOnlyWhereTheyAreStillFree() {
    StoredRoadmap earlier = builds.build(OPEN, Builds.QUICK.withTarget(0.99));
    BuildOptions onlyEarlier =
        Builds.QUICK.withEarlier(List.of(earlier)).withTarget(0.01).withRefine(false);
    double before = earlier.pathTasks().getFirst().coverage().lower();

    assertThat(builds.build(OPEN, onlyEarlier).pathTasks().getFirst().coverage().lower())
        .isGreaterThan(before - 0.005);
    assertThat(builds.warnings).isEmpty();
    assertThat(builds.build(WALLED, onlyEarlier).pathTasks().getFirst().paths()).isNotEmpty();
    assertThat(builds.warnings)
        .anyMatch(warning -> warning.contains("earlier roadmap") && warning.contains("wall"));
  }
}
