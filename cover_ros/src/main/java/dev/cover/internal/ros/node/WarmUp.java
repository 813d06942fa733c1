package dev.cover.internal.ros.node;

import dev.cover.internal.geometry.KernelChoice;
import dev.cover.internal.ros.execution.Rehearsal;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.rcl.Threads;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;

/**
 * Gets the node's code compiled in the background, the most urgent first. One task of each kind is
 * enough, since it is the code that must be compiled.
 */
final class WarmUp {
  private static final Logger LOG = LogManager.getLogger();

  /** Tuning: the optimising compiler takes up a method after some 15,000 calls. */
  private static final int FIRST_LOOKUPS = 30_000;

  private static final int LOOKUPS_PER_ROUND = 100;
  private static final int STOPS = 12;

  /** Tuning: the cycles that are looked up at once. The first compiler needs some hundred calls. */
  private static final int FIRST_CYCLES = 100;

  /** Tuning: the optimising compiler needs this many plans, which are spread over a minute. */
  private static final int LATER_ROUNDS = 5000;

  private static final Duration PAUSE = Duration.ofMillis(10);

  private final Optional<Rehearsal> ordinary;
  private final Optional<Rehearsal> pickAndPlace;

  WarmUp(LoadedRoadmap roadmap) {
    ordinary = firstOf(roadmap, /* picksAndPlaces= */ false);
    pickAndPlace = firstOf(roadmap, /* picksAndPlaces= */ true);
  }

  /** Begins with the lookup, while the node is still joining the network. */
  void startLookups() {
    start(() -> repeat(FIRST_LOOKUPS, ordinary, Rehearsal::lookUp));
  }

  /** Goes on to brakes, kernels and planners. The planners' rounds wait while the arm is busy. */
  void startTheRest(BooleanSupplier isIdle) {
    start(() -> runTheRest(isIdle));
  }

  /** Any other thread that fails stops the node, but nothing rests on this one. */
  private static void start(Runnable work) {
    Thread thread = Threads.background("cover-warm-up", work);
    thread.setUncaughtExceptionHandler((_, fault) -> LOG.error("the warm-up failed", fault));
    thread.start();
  }

  private void runTheRest(BooleanSupplier isIdle) {
    repeat(STOPS, ordinary, Rehearsal::stop);
    repeat(STOPS, pickAndPlace, Rehearsal::stop);
    repeat(FIRST_CYCLES, pickAndPlace, Rehearsal::lookUp);
    KernelChoice.rehearse();
    // The first real requests take new branches, which sends the lookup back to the compiler.
    for (int round = 0; round < LATER_ROUNDS; ) {
      LockSupport.parkNanos(PAUSE.toNanos());
      if (isIdle.getAsBoolean()) {
        repeat(1, pickAndPlace, round % 10 == 0 ? Rehearsal::stop : Rehearsal::lookUp);
        repeat(LOOKUPS_PER_ROUND, ordinary, Rehearsal::lookUp);
        repeat(1, ordinary, Rehearsal::search);
        round++;
      }
    }
  }

  private static void repeat(int runs, Optional<Rehearsal> rehearsal, Consumer<Rehearsal> work) {
    for (int run = 0; run < runs; run++) {
      rehearsal.ifPresent(work);
    }
  }

  private static Optional<Rehearsal> firstOf(LoadedRoadmap roadmap, boolean picksAndPlaces) {
    return roadmap.tasks().stream()
        .filter(task -> task.picksAndPlaces() == picksAndPlaces)
        .findFirst()
        .map(task -> new Rehearsal(task.lookup()));
  }
}
