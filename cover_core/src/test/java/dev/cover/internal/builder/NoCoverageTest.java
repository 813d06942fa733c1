package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.Toys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A build that can answer nothing says which two parts are to blame. */
class NoCoverageTest {
  private final Builds builds = new Builds();

  private static Task across() {
    return Toys.task(Toys.gantry(new Shape.Sphere(0.05)), new double[3], new double[] {0, 0.5, 0});
  }

  private static Scene withPeaAt(double y) {
    Shape pea = new Shape.Sphere(0.01);
    return Toys.scene(
        across(),
        new Movable("bystander", pea, Toys.region(0.5, 0.6, 0, 0, 0, 0, 0, 0), 0),
        new Movable("pea", pea, Toys.region(-0.02, 0.02, y, y, 0, 0, 0, 0), 0));
  }

  @ParameterizedTest
  @CsvSource({"0, start 'from'", "0.5, goal 'to'"})
  void anObstacleThatAlwaysBlocksAPoseIsNamed(double y, String pose) {
    PathRoadmap task = builds.build(withPeaAt(y), Builds.QUICK).pathTasks().getFirst();
    assertThat(task.stopReason()).isNotEqualTo(StopReason.TARGET);
    assertThat(builds.warnings)
        .singleElement()
        .asString()
        .contains("coverage of 0", pose, "tool touches pea", "shrink the region of pea");
  }

  @Test
  void soIsOneThatAlwaysBlocksTheGivenPath() {
    Scene scene = withPeaAt(0.25);
    builds.verify(scene, Builds.straight(scene));
    assertThat(builds.warnings).singleElement().asString().contains("path, tool touches pea");
  }

  @Test
  void aTaskWithAnyCoverageGetsNoWarning() {
    builds.build(withPeaAt(0.25), Builds.QUICK);
    assertThat(builds.warnings).isEmpty();
  }
}
