package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.builder.RoadmapBuilder;
import dev.cover.internal.builder.setup.BuildListener;
import dev.cover.internal.builder.setup.BuildOptions;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Never a jump, always a stop, whatever goes wrong. For more runs, or to repeat one, give {@code
 * -Dsimulation.runs=N} or {@code -Dsimulation.cycles=N}, and {@code -Dsimulation.seed=FIRST}.
 */
class FaultSimulationTest {
  private static final long FIRST_SEED = Long.getLong("simulation.seed", 0);
  private static final int RUNS = Integer.getInteger("simulation.runs", 4000);
  private static final int CYCLES = Integer.getInteger("simulation.cycles", 200);
  private static final Path PLANAR = Path.of("src/test/resources/planar");
  private static final String LOGGER = "dev.cover.internal.ros";

  /** A Panda's run costs ten times a small arm's, so only one run in so many has it. */
  private static final int PANDA_PERIOD = 50;

  @BeforeAll
  static void quieten() {
    Configurator.setLevel(LOGGER, RUNS == 1 || CYCLES == 1 ? Level.INFO : Level.ERROR);
  }

  @AfterAll
  static void restore() {
    Configurator.setLevel(LOGGER, Level.INFO);
  }

  @Test
  void noFaultMakesTheReferenceJumpOrLeavesItAwayFromTheArm() {
    Map<CheckedRun.Event, Integer> counts = playAll(RUNS, motions());

    if (RUNS >= 1000) {
      assertThat(counts).containsOnlyKeys(CheckedRun.Event.values());
    }
  }

  /** Each of these needs a coincidence that comes once in some hundred thousand runs. */
  @Test
  void neitherDoesARareCoincidenceOfFaults() {
    long[] seeds = {
      1_012_424, // A brake is over when it arrives.
      1_106_006, // A brake is lost, and the arm halts where it would have ended.
      1_209_159, // A brake is ignored, and a lagging arm passes its end on time.
      1_257_434, // A brake is lost, and the controller is paused where it would have ended.
      1_118_567, // The clock stops, so that an old reading seems fresh.
      1_211_294, // Late states hide that the controller has fallen silent.
      1_879_795, // The same, while it is paused.
      1_252_145, // The holds are so late that the reference rests before they come.
      1_277_551, // A scaling that is not reported draws the lead-in out.
      1_708_672, // A motion that is rejected interrupts a freeze that was never confirmed.
      1_436_952, // Frozen joint states are at the goal, and the controller's feedback is not.
    };
    LongFunction<CheckedRun> motions = motions();
    Arrays.stream(seeds).forEach(seed -> motions.apply(seed).play());
  }

  private static LongFunction<CheckedRun> motions() {
    List<LoadedRoadmap> planar =
        List.of(build(PLANAR.resolve("stiff.yaml")), build(PLANAR.resolve("soft.yaml")));
    LoadedRoadmap panda =
        new LoadedRoadmap(
            RoadmapFile.read(Path.of("../cover_core/src/test/resources/format-1/cell.cover")));
    return seed ->
        new FaultyRun(seed % PANDA_PERIOD == 0 ? panda : planar.get((int) (seed % 2)), seed);
  }

  @Test
  void noFaultOpensTheHandOrLosesTheWayInAPickAndPlace() {
    LoadedRoadmap roadmap = build(Path.of("test/fetch.yaml"));
    List<Set<ResultCode>> codes = new ArrayList<>();
    playAll(
        CYCLES,
        seed -> {
          FaultyCycle cycle = new FaultyCycle(roadmap, seed);
          codes.add(cycle.codes);
          return cycle;
        });

    if (CYCLES >= 200) {
      assertThat(codes.stream().flatMap(Set::stream))
          .contains(
              ResultCode.SOLVED,
              ResultCode.CANCELED,
              ResultCode.PATH_BLOCKED,
              ResultCode.OBJECT_MOVED,
              ResultCode.GRASP_FAILED,
              ResultCode.GRIPPER_FAILED);
    }
  }

  /** Asserts that no run has a violation, and counts what the runs met. */
  private static Map<CheckedRun.Event, Integer> playAll(int runs, LongFunction<CheckedRun> make) {
    Map<CheckedRun.Event, Integer> counts = new EnumMap<>(CheckedRun.Event.class);
    List<String> violations = new ArrayList<>();
    for (long seed = FIRST_SEED; seed < FIRST_SEED + runs && violations.size() < 20; seed++) {
      CheckedRun run = make.apply(seed);
      try {
        run.play();
      } catch (AssertionError violation) {
        violations.add("seed " + seed + ": " + violation.getMessage() + "\n");
      }
      run.events.forEach(event -> counts.merge(event, 1, Integer::sum));
    }
    System.out.println(runs + " simulated runs: " + counts);
    assertThat(violations).isEmpty();
    return counts;
  }

  private static LoadedRoadmap build(Path scene) {
    return new LoadedRoadmap(
        RoadmapBuilder.build(
            SceneReader.read(scene),
            BuildOptions.defaults().withTarget(0.5),
            BuildListener.SILENT));
  }
}
