package dev.cover;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stored roadmap with masses, a controller and a pick and place, and the scene that it is of. */
class FormatTwoTest {
  private static final Path FOLDER = Path.of("src/test/resources/format-2");
  private static final Roadmap ROADMAP = Roadmap.load(FOLDER.resolve("cell.cover"));

  @Test
  void aStoredPathKeepsItsTimingAndItsLoad() {
    Planner planner = ROADMAP.planner("serve").place("can", 0.5, -0.2, 0.06);
    assertThat(planner.plan()).isEqualTo(Status.SOLVED);

    Motion motion = planner.motion();
    assertThat(motion.points()).isEqualTo(39);
    assertThat(motion.time(38)).isEqualTo(0.716806883);
    // At rest the sixth joint bears the load's weight, 0.088 m from its axis.
    assertThat(motion.effort(38, 5)).isCloseTo(0.25 * 9.81 * 0.088, within(1e-6));
  }

  @Test
  void aPickAndPlaceKeepsItsGraspItsSpotAndItsMass() {
    Planner planner = ROADMAP.planner("fetch").place("can", 0.5, -0.2, 0.06);
    assertThat(planner.plan()).isEqualTo(Status.SOLVED);

    Cycle cycle = planner.cycle();
    assertThat(cycle.grasp() + " " + cycle.spot()).isEqualTo("top side");
    assertThat(cycle.closedFingers()).isEqualTo(0.03);
    assertThat(cycle.carryMotion().effort(0, 5)).isCloseTo(0.4 * 9.81 * 0.088, within(0.1));
  }

  @Test
  void packedCutsStillPartTheFreePosesFromTheBlocked() {
    Planner planner =
        Roadmap.load(FOLDER.resolve("packed.cover")).planner("serve").place("can", 0.5, -0.2, 0.06);
    assertThat(planner.place("carton", 0.65, 0.1, 0.15, 0.2).plan()).isEqualTo(Status.SOLVED);
    assertThat(planner.place("carton", 0.6, 0.1, 0.15, 0.2).plan()).isEqualTo(Status.GOALS_BLOCKED);
  }

  @Test
  void theSceneIsRefusedOnceItsObjectSagsTooFar(@TempDir Path folder) throws IOException {
    String scene = Files.readString(FOLDER.resolve("cell.yaml"));
    Path heavy = folder.resolve("heavy.yaml");
    Files.writeString(
        heavy,
        scene
            .replace("feedforward: true", "feedforward: false")
            .replace("mass: 0.4", "mass: 2.5")
            .replaceFirst("(?s)  serve:.*?  fetch:", "  fetch:"));

    assertThatThrownBy(() -> new RoadmapBuilder(heavy).threads(1).build())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("cannot hold 'can'", "2.5 kg", "clearance: ");
  }
}
