package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Retimer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Gives a path its times. */
public interface Timing {
  /** Heeds no mass and proves no limit. It serves a build that wants only the routes. */
  Timing ROUGH = (_, shape, path) -> Optional.of(path.trajectory(JerkLimit.of(shape.arm())));

  /** Empty if the arm's limits cannot be kept. */
  Optional<Trajectory> of(Trip trip, ArmShape shape, BlendedPath path);

  /** Keeps every limit of the arm, its drives and its controller. For one thread. */
  final class Proved implements Timing {
    private static final int MAX_REMEMBERED = 512;

    private record Key(ArmShape shape, Curve rows) {}

    private final Map<ArmShape, Retimer> retimers = new HashMap<>();

    /** A return depends on little but its release, so the same few are timed again and again. */
    private final Map<Key, Optional<Trajectory>> returns = new HashMap<>();

    @Override
    public Optional<Trajectory> of(Trip trip, ArmShape shape, BlendedPath path) {
      if (trip != Trip.RETURN) {
        return time(shape, path);
      }
      Stream<double[]> rows = Stream.concat(path.waypoints().stream(), Stream.of(path.blends()));
      Key key = new Key(shape, new Curve(rows.toArray(double[][]::new)));
      return bounded(returns).computeIfAbsent(key, _ -> time(shape, path));
    }

    private Optional<Trajectory> time(ArmShape shape, BlendedPath path) {
      // Where masses are known, the retimer proves the joints' limits too.
      boolean isProved = shape.arm().dynamics().isPresent();
      return bounded(retimers)
          .computeIfAbsent(shape, _ -> new Retimer(Plant.of(shape)))
          .retime(path.trajectory(JerkLimit.of(shape.arm())))
          .filter(timed -> isProved || LimitChecker.violation(path.robot(), timed).isEmpty());
    }

    private static <K, V> Map<K, V> bounded(Map<K, V> memory) {
      if (memory.size() == MAX_REMEMBERED) {
        memory.clear();
      }
      return memory;
    }
  }
}
