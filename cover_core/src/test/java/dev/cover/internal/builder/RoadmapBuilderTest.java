package dev.cover.internal.builder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.audit.Audit;
import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StopReason;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.scene.TestScenes;
import dev.cover.internal.scene.Toys;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoadmapBuilderTest {
  private static final Scene CELL =
      TestScenes.parse(
          Builds.TABLE
              + """
              movable:
                can: {cylinder: {radius: 0.04, height: 0.3}, region: {x: [0.3, 1.1], y: [-0.8, 0.8], z: 0.15}}
                ball: {sphere: {radius: 0.05}, region: {x: [0.3, 1.1], y: [-0.8, 0.8], z: 0.3}}
              """);

  private final Builds builds = new Builds();

  @Test
  void oneThreadAndThreeGiveTheSameBytes(@TempDir Path folder) {
    for (int threads : new int[] {1, 3}) {
      StoredRoadmap roadmap =
          builds.build(CELL, Builds.QUICK.withTarget(0.99).withThreads(threads));
      assertThat(roadmap.pathTasks().getFirst().paths()).hasSizeGreaterThan(3);
      assertThat(roadmap.pathTasks().getFirst().coverage().relative().orElseThrow())
          .isGreaterThan(0.97);
      RoadmapFile.write(roadmap, folder.resolve(threads + ".cover"));
    }
    assertThat(folder.resolve("1.cover")).hasSameBinaryContentAs(folder.resolve("3.cover"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"covering", "shortening", "proving"})
  void anInterruptAtAnyStageLeavesASoundRoadmap(String when) {
    AtomicBoolean interrupted = new AtomicBoolean();
    BuildListener listener =
        new BuildListener() {
          @Override
          public void progress(String task, String stage, double coverage, int paths) {
            interrupted.compareAndSet(false, stage.equals(when));
          }
        };
    StoredRoadmap roadmap =
        RoadmapBuilder.build(CELL, Builds.QUICK.withInterrupted(interrupted::get), listener);

    assertThat(roadmap.pathTasks().getFirst().stopReason()).isEqualTo(StopReason.INTERRUPTED);
    assertThat(roadmap.pathTasks().getFirst().coverage().lower()).isGreaterThan(0.1);
    assertThat(Audit.of(roadmap, 2000, 1).violations()).isEmpty();
  }

  @Test
  void aBudgetThatIsOverBeforeTheFirstPathLeavesARoadmapThatOnlyRefuses() {
    Scene walled =
        new Scene(
            "walled",
            "",
            CELL.robot(),
            CELL.clearance(),
            CELL.movable(),
            List.of(Toys.task(Toys.panda(), Builds.LEFT, Builds.RIGHT, wall(0.6))));
    PathRoadmap task =
        builds.build(walled, Builds.QUICK.withBudget(Duration.ofNanos(1))).pathTasks().getFirst();

    assertThat(task.stopReason()).isEqualTo(StopReason.BUDGET);
    assertThat(task.paths()).isEmpty();
    assertThat(task.coverage().upper()).isZero();
    assertThat(task.coverage().attainable()).isBetween(0.1, 0.9);
  }

  @Test
  void aGoalThatIsWalledOffIsRefusedWithTheTasksName() {
    Task cutOff =
        Toys.task(
            Toys.gantry(new Shape.Sphere(0.01)),
            new double[] {0, 0.5, 0},
            new double[] {0, -0.5, 0},
            wall(9));
    assertThatThrownBy(() -> builds.build(Toys.scene(cutOff), Builds.QUICK))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("task 'move' has no path", "tool touches wall", "move wall");
  }

  @Test
  void anObstacleAMillimetreInsideTheArmBlocksTheStart() {
    Movable pea =
        new Movable("pea", new Shape.Sphere(0.01), Toys.region(-0.5, 0.5, 0, 0, 0, 0, 0, 0), 0);
    StoredRoadmap roadmap =
        builds.build(
            Toys.scene(
                Toys.task(
                    Toys.gantry(new Shape.Sphere(0.05)), new double[3], new double[] {0, 0.5, 0}),
                pea),
            Builds.QUICK);
    PathQuery query = new PathLookup(roadmap.scene(), roadmap.pathTasks().getFirst()).newQuery();
    query.question().obstacle(0).set(0.059, 0, 0);

    assertThat(query.solve()).isEqualTo(Status.START_BLOCKED);
    assertThat(query.answer().message()).isEqualTo("pea blocks from");
  }

  @Test
  void aFoldedPoseIsRefusedOnceTheSelfClearanceAsksForMoreRoom() {
    String folded =
        Builds.TABLE.replace("-0.8, 0.3, 0, -2.1, 0, 2.4, 0.8", "0, -0.6, 0, -2.98, 0, 1.4, 0.8");
    assertThat(Terminals.solve(TestScenes.parse(folded), 1, builds)).hasSize(1);
    assertThatThrownBy(
            () -> Terminals.solve(TestScenes.parse(folded + "self_clearance: 0.03"), 1, builds))
        .hasMessageContainingAll("goal 'right'", "must keep 30.0 mm");
  }

  @Test
  void aGoalPastTheTrueLimitOfJoint4IsRefused() {
    assertThatThrownBy(
            () ->
                TestScenes.parse(Builds.TABLE.replace("-0.8, 0.3, 0, -2.1", "-0.8, 0.3, 0, -0.03")))
        .hasMessageContainingAll("panda_joint4", "-0.03", "-0.0698");
  }

  private static FixedBody wall(double size) {
    return new FixedBody(
        "wall",
        new Shape.Box(size, 0.001, size),
        Poses.fromXyzRpy(0.65, 0, 0.2, 0, 0, 0),
        List.of());
  }
}
