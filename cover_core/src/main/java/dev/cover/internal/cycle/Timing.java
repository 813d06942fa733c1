package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Corridor;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.retiming.Timed;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives a motion that heeds only the joints' own limits its final times. */
public interface Timing {
  /** Heeds no mass and proves no limit. It serves a build that wants only the routes. */
  Timing ROUGH = (_, _, rough, _) -> Optional.of(new Timed(rough));

  /**
   * Empty if the arm's limits cannot be kept.
   *
   * @param corridors proves some for it, of which the first that serves is used
   */
  Optional<Timed> of(
      Trip trip, ArmShape shape, Trajectory rough, Supplier<Stream<Corridor>> corridors);

  /** As if the arm's controller had feed-forward. It serves only to say what that would gain. */
  Timing IF_FED_FORWARD =
      (_, shape, rough, _) -> {
        Plant plant = Plant.of(shape);
        return new Retimer(
                plant.controller().map(own -> plant.with(own.withFeedforward())).orElse(plant))
            .retime(new Timed(rough));
      };

  /** Keeps every limit of the arm, its drives and its controller. For one thread. */
  final class Proved implements Timing {
    private static final int MAX_REMEMBERED = 512;

    private record Key(ArmShape shape, Curve rows) {}

    private final Map<ArmShape, Retimer> retimers = new HashMap<>();

    /** A return depends on little but its release, so the same few are timed again and again. */
    private final Map<Key, Optional<Timed>> returns = new HashMap<>();

    @Override
    public Optional<Timed> of(
        Trip trip, ArmShape shape, Trajectory rough, Supplier<Stream<Corridor>> corridors) {
      return (Survey.serves(shape.arm()) ? corridors.get() : Stream.of(Corridor.NONE))
          .map(corridor -> new Timed(rough, corridor))
          .flatMap(
              motion ->
                  (trip == Trip.RETURN
                          ? bounded(returns)
                              .computeIfAbsent(keyOf(shape, motion), _ -> time(shape, motion))
                          : time(shape, motion))
                      .stream())
          .findFirst();
    }

    private static Key keyOf(ArmShape shape, Timed motion) {
      Trajectory rough = motion.trajectory();
      double[][] lists = {rough.times(), motion.corridor().ends(), motion.corridor().widenings()};
      return new Key(
          shape,
          new Curve(
              Stream.of(rough.positions(), rough.velocities(), rough.accelerations(), lists)
                  .flatMap(Stream::of)
                  .toArray(double[][]::new)));
    }

    private Optional<Timed> time(ArmShape shape, Timed rough) {
      // Where masses are known, the retimer proves the joints' limits too.
      boolean isProved = shape.arm().dynamics().isPresent();
      return bounded(retimers)
          .computeIfAbsent(shape, _ -> new Retimer(Plant.of(shape)))
          .retime(rough)
          .filter(
              timed ->
                  isProved
                      || LimitChecker.violation(shape.arm().robot(), timed.trajectory()).isEmpty());
    }

    private static <K, V> Map<K, V> bounded(Map<K, V> memory) {
      if (memory.size() == MAX_REMEMBERED) {
        memory.clear();
      }
      return memory;
    }
  }
}
