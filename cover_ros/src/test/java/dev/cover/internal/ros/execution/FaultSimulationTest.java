package dev.cover.internal.ros.execution;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The node keeps its promises whatever goes wrong. For more runs, or to repeat one, give {@code
 * -Dsimulation.runs=N}, {@code -Dsimulation.cycles=N} or {@code -Dsimulation.jobs=N}, and {@code
 * -Dsimulation.seed=FIRST} or {@code -Dsimulation.seeds=A,B}.
 */
class FaultSimulationTest {
  private static final long FIRST_SEED = Long.getLong("simulation.seed", 0);
  private static final int RUNS = Integer.getInteger("simulation.runs", 4000);
  private static final int CYCLES = Integer.getInteger("simulation.cycles", 900);
  private static final int JOBS = Integer.getInteger("simulation.jobs", 200);
  private static final String RESOURCES = "src/test/resources/";
  private static final String LOGGER = "dev.cover.internal.ros";

  /** A Panda's run costs ten times a small arm's, so only one run in so many has it. */
  private static final int PANDA_PERIOD = 50;

  private static final int PANDA_CYCLE_PERIOD = 200;

  /** No more runs begin after so many have failed. */
  private static final int MAX_FAILURES = Integer.getInteger("simulation.failures", 5);

  private static final int STORY_LINES = 80;

  /** What many runs came to. */
  private static final class Tally {
    final Map<Event, Integer> events = new EnumMap<>(Event.class);
    final Map<ResultCode, Integer> codes = new EnumMap<>(ResultCode.class);

    /** The seeds that failed, by their violation without its numbers. */
    final Map<String, List<Long>> violations = new TreeMap<>();

    final List<String> stories = new ArrayList<>();
    long milliseconds;
    int runs;
    volatile int failures;

    synchronized void add(long seed, SimulatedRun run, Throwable violation) {
      runs++;
      milliseconds += run.cell.now;
      run.cell.diary.events.forEach(event -> events.merge(event, 1, Integer::sum));
      run.cell.answers.forEach(answer -> codes.merge(answer.code(), 1, Integer::sum));
      if (violation != null) {
        failures++;
        System.out.println("seed " + seed + " has failed: " + violation.getMessage());
        String kind = String.valueOf(violation.getMessage()).replaceAll("-?\\d[\\d.E-]*", "#");
        List<Long> seeds = violations.computeIfAbsent(kind, _ -> new ArrayList<>());
        seeds.add(seed);
        if (seeds.size() <= 2) {
          stories.add(
              "seed " + seed + ": " + violation.getMessage() + "\n    " + run.history(STORY_LINES));
        }
      }
    }
  }

  @BeforeAll
  static void quieten() {
    Configurator.setLevel(LOGGER, Level.ERROR);
  }

  @AfterAll
  static void restore() {
    Configurator.setLevel(LOGGER, Level.INFO);
  }

  @Test
  void noFaultMakesAMotionJumpOrTouchOrGoOn() {
    LongFunction<Rig> rigs = plainRigs();
    Tally tally =
        playAll(seeds(RUNS), seed -> new SimulatedRun(rigs.apply(seed), seed, seed % 3 == 0));

    if (RUNS >= 4000) {
      assertThat(tally.events)
          .containsKeys(
              Event.ARRIVED,
              Event.BRAKED,
              Event.FROZE,
              Event.STOPPED_FOR_OBSTACLE,
              Event.OVERSHOT,
              Event.EXCUSED_LATE_CONTACT,
              Event.EXCUSED_STEP,
              Event.EXCUSED_UNCONFIRMED_STOP);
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
    LongFunction<Rig> rigs = plainRigs();
    playAll(LongStream.of(seeds), seed -> new SimulatedRun(rigs.apply(seed), seed, false));
  }

  @Test
  void noFaultMakesAJobTouchOrGuessOrLie() {
    Rig rig = Rig.of(RESOURCES + "scara/job.yaml");

    Tally tally = playAll(seeds(JOBS), seed -> new SimulatedRun(rig, seed, true));

    if (JOBS >= 200) {
      assertThat(tally.events.keySet())
          .contains(
              Event.RESUMED,
              Event.PUT_BACK,
              Event.SLIPPED,
              Event.SHIFTED,
              Event.HIDDEN,
              Event.KILLED_WHILE_HOLDING,
              Event.RECOVERED_ALONE);
      assertThat(tally.events.get(Event.PLACED)).isGreaterThan(JOBS / 5);
    }
  }

  @Test
  void norDoesAJobForgetWhatIsHidden() {
    long[] seeds = {
      41, // A can stands beside its spot while another is carried.
      398, // A can that fell under the arm is remembered across a restart.
      586, // A can that was pushed off its spot is glimpsed just as the arm comes home.
      566, // A can is seen to land before the fingers show that it was lost.
      1018, // A can on its spot is glimpsed, and then out of view again.
      2454, // The state file is damaged while the hand hides a can.
      2993, // A can is taken from its spot while the hand hides another.
      5288, // A can is moved while the arm covers several.
      11_853, // A can that fell outside its region is remembered across a restart, and not seen
      // again.
      12_946, // A can is dropped just as the node is killed.
      15_190, // A can is pushed off its spot, and is then out of view.
    };
    Rig rig = Rig.of(RESOURCES + "scara/job.yaml");
    playAll(LongStream.of(seeds), seed -> new SimulatedRun(rig, seed, true));
  }

  @Test
  void norDoesACycleLoseTrackOfItsObjectOrItsFingers() {
    long[] seeds = {
      8302, // The can is dropped under the arm at its start.
      100_253, // The state file is damaged during a reach, which ends with the can hidden.
      100_434, // The opening before a new reach is rejected, and that reach is then resumed.
      203_317, // A lead-in seems to lie on the path, and a stop comes in it.
      218_816, // A stop comes before a scaling that is not reported has been measured.
    };
    playAll(LongStream.of(seeds), cycles());
  }

  @Test
  void noFaultMakesAPickAndPlaceTouchOrGuessOrLie() {
    Tally tally = playAll(seeds(CYCLES), cycles());

    if (CYCLES >= 900) {
      assertThat(tally.events.keySet())
          .containsAll(EnumSet.range(Event.ARRIVED, Event.CLEARED_HAND));
      assertThat(tally.events.get(Event.PLACED)).isGreaterThan(CYCLES / 5);
      assertThat(tally.codes)
          .containsKeys(
              ResultCode.CANCELED,
              ResultCode.STALE,
              ResultCode.PATH_BLOCKED,
              ResultCode.OBJECT_MOVED,
              ResultCode.GRASP_FAILED,
              ResultCode.GRIPPER_FAILED);
    }
  }

  private static LongFunction<Rig> plainRigs() {
    List<Rig> planar =
        List.of(Rig.of(RESOURCES + "planar/stiff.yaml"), Rig.of(RESOURCES + "planar/soft.yaml"));
    Rig panda =
        new Rig(RoadmapFile.read(Path.of("../cover_core/src/test/resources/format-1/cell.cover")));
    return seed -> seed % PANDA_PERIOD == 0 ? panda : planar.get((int) (seed % 2));
  }

  private static LongFunction<SimulatedRun> cycles() {
    List<Rig> small =
        List.of(Rig.of(RESOURCES + "scara/fetch.yaml"), Rig.of(RESOURCES + "scara/roomy.yaml"));
    Rig panda = Rig.of("test/fetch.yaml");
    return seed ->
        new SimulatedRun(
            seed % PANDA_CYCLE_PERIOD == 0 ? panda : small.get((int) (seed % 2)), seed, true);
  }

  private static LongStream seeds(int count) {
    String named = System.getProperty("simulation.seeds");
    return named == null
        ? LongStream.range(FIRST_SEED, FIRST_SEED + count)
        : Stream.of(named.split(",")).mapToLong(Long::parseLong);
  }

  /** Asserts that no run has a violation, and prints what the runs met. */
  private static Tally playAll(LongStream seeds, LongFunction<SimulatedRun> make) {
    Tally tally = new Tally();
    long[] all = seeds.toArray();
    LongStream.of(all)
        .parallel()
        .forEach(
            seed -> {
              if (tally.failures >= MAX_FAILURES) {
                return;
              }
              SimulatedRun run = make.apply(seed);
              try {
                run.play();
                tally.add(seed, run, null);
              } catch (AssertionError violation) {
                tally.add(seed, run, violation);
              } catch (RuntimeException fault) {
                throw new AssertionError("seed " + seed + ": " + run.history(STORY_LINES), fault);
              }
              if (all.length == 1) {
                System.out.println("    " + run.history(Integer.MAX_VALUE));
              }
            });
    System.out.printf("%d runs, %d simulated seconds%n", tally.runs, tally.milliseconds / 1000);
    tally.codes.forEach((code, count) -> System.out.printf("%9d results were %s%n", count, code));
    tally.events.forEach((event, count) -> System.out.printf("%9d runs met %s%n", count, event));
    tally.violations.forEach(
        (kind, failed) ->
            System.out.printf(
                "%9d runs FAILED, such as %s: %s%n",
                failed.size(), failed.stream().sorted().limit(20).toList(), kind));
    assertThat(tally.violations).withFailMessage(() -> String.join("\n", tally.stories)).isEmpty();
    return tally;
  }
}
