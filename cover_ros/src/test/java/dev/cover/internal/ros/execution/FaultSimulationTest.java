package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Never a jump, always a stop, whatever goes wrong. For more runs, or to repeat one, give {@code
 * -Dsimulation.runs=N} and {@code -Dsimulation.seed=FIRST}.
 */
class FaultSimulationTest {
  private static final long FIRST_SEED = Long.getLong("simulation.seed", 0);
  private static final int RUNS = Integer.getInteger("simulation.runs", 4000);
  private static final String LOGGER = ExecutionManager.class.getPackageName();

  /** A Panda's run costs ten times a small arm's, so only one run in so many has it. */
  private static final int PANDA_PERIOD = 50;

  @BeforeAll
  static void quieten() {
    Configurator.setLevel(LOGGER, RUNS == 1 ? Level.INFO : Level.ERROR);
  }

  @AfterAll
  static void restore() {
    Configurator.setLevel(LOGGER, Level.INFO);
  }

  @Test
  void noFaultMakesTheReferenceJumpOrLeavesItAwayFromTheArm() {
    List<LoadedRoadmap> planar = List.of(build("stiff"), build("soft"));
    LoadedRoadmap panda =
        new LoadedRoadmap(
            RoadmapFile.read(Path.of("../cover_core/src/test/resources/format-1/cell.cover")));
    Map<FaultyRun.Event, Integer> counts = new EnumMap<>(FaultyRun.Event.class);
    List<String> violations = new ArrayList<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + RUNS && violations.size() < 20; seed++) {
      FaultyRun run =
          new FaultyRun(seed % PANDA_PERIOD == 0 ? panda : planar.get((int) (seed % 2)), seed);
      try {
        run.play();
      } catch (AssertionError violation) {
        violations.add("seed " + seed + ": " + violation.getMessage() + "\n");
      }
      run.events.forEach(event -> counts.merge(event, 1, Integer::sum));
    }
    System.out.println(RUNS + " simulated motions: " + counts);

    assertThat(violations).isEmpty();
    if (RUNS >= 1000) {
      assertThat(counts).containsOnlyKeys(FaultyRun.Event.values());
    }
  }

  private static LoadedRoadmap build(String name) {
    Path scene = Path.of("src/test/resources/planar", name + ".yaml");
    return new LoadedRoadmap(
        RoadmapBuilder.build(
            SceneReader.read(scene),
            BuildOptions.defaults().withTarget(0.5),
            BuildListener.SILENT));
  }
}
