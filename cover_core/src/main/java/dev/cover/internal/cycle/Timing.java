package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Corridor;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.retiming.Timed;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Gives a path its times. */
public interface Timing {
  /** Heeds no mass and proves no limit. It serves a build that wants only the routes. */
  Timing ROUGH =
      (_, shape, path, _) -> Optional.of(new Timed(path.trajectory(JerkLimit.of(shape.arm()))));

  /**
   * Empty if the arm's limits cannot be kept.
   *
   * @param corridors proves some for a trajectory on the path, of which the first that serves is
   *     used
   */
  Optional<Timed> of(
      Trip trip,
      ArmShape shape,
      BlendedPath path,
      Function<Trajectory, Stream<Corridor>> corridors);

  /** Keeps every limit of the arm, its drives and its controller. For one thread. */
  final class Proved implements Timing {
    private static final int MAX_REMEMBERED = 512;

    private record Key(ArmShape shape, Curve rows) {}

    private final Map<ArmShape, Retimer> retimers = new HashMap<>();

    /** A return depends on little but its release, so the same few are timed again and again. */
    private final Map<Key, Optional<Timed>> returns = new HashMap<>();

    @Override
    public Optional<Timed> of(
        Trip trip,
        ArmShape shape,
        BlendedPath path,
        Function<Trajectory, Stream<Corridor>> corridors) {
      Supplier<Trajectory> rough = new Once<>(() -> path.trajectory(JerkLimit.of(shape.arm())));
      return (Survey.serves(shape.arm()) ? corridors.apply(rough.get()) : Stream.of(Corridor.NONE))
          .map(
              corridor -> {
                Supplier<Optional<Timed>> timed =
                    () -> time(shape, new Timed(rough.get(), corridor));
                return trip == Trip.RETURN
                    ? bounded(returns)
                        .computeIfAbsent(keyOf(shape, path, corridor), _ -> timed.get())
                    : timed.get();
              })
          .flatMap(Optional::stream)
          .findFirst();
    }

    private static Key keyOf(ArmShape shape, BlendedPath path, Corridor corridor) {
      Stream<double[]> rows =
          Stream.concat(
              path.waypoints().stream(),
              Stream.of(path.blends(), corridor.ends(), corridor.widenings()));
      return new Key(shape, new Curve(rows.toArray(double[][]::new)));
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
