package dev.cover.internal.cycle;

import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What has failed in one lookup, at one margin. It is not tried again until one of the objects that
 * stood in its way has moved. That spares a job most of its work, and proves nothing.
 */
final class Setbacks {
  /** A failure, with the numbers of the objects that it is blamed on, as they stood in a state. */
  private record Setback<T>(T what, int[] blockers, WorkcellState state) {
    boolean holdsIn(WorkcellState now) {
      for (int number : blockers) {
        SnappedPose then = state.object(number);
        if (then == null || !then.equals(now.object(number))) {
          return false;
        }
      }
      return true;
    }
  }

  private record AtBerth(double turn, String blocker) {}

  private final IdentityHashMap<Place.Berth, Setback<AtBerth>> berths = new IdentityHashMap<>();
  private final @Nullable Setback<Failure>[] picks;

  @SuppressWarnings({"unchecked", "rawtypes"})
  Setbacks(int objects) {
    picks = new Setback[objects];
  }

  /** The name is of what was in the way; it is empty if the arm could not reach. */
  void add(Place.Berth berth, Held load, String blocker, WorkcellState state) {
    berths.put(
        berth,
        new Setback<>(new AtBerth(load.turn(), blocker), numbers(List.of(blocker), state), state));
  }

  /** What is known to be in the way of a berth, as it was added; null if it may serve. */
  @Nullable String blockerOf(Place.Berth berth, Held load, WorkcellState state) {
    Setback<AtBerth> known = berths.isEmpty() ? null : berths.get(berth);
    return known != null
            && (load.kind().isRound() || known.what().turn() == load.turn())
            && known.holdsIn(state)
        ? known.what().blocker()
        : null;
  }

  void add(int object, Failure failure, WorkcellState state) {
    picks[object] = new Setback<>(failure, numbers(failure.obstructions().names(), state), state);
  }

  /** Why an object is known not to be picked, whatever the spot; null if it may be. */
  @Nullable Failure failureOf(int object, WorkcellState state) {
    Setback<Failure> known = picks[object];
    return known != null && known.holdsIn(state) ? known.what() : null;
  }

  private static int[] numbers(Collection<String> names, WorkcellState state) {
    return IntStream.range(0, state.objects().size())
        .filter(
            number -> {
              SnappedPose pose = state.object(number);
              return pose != null && names.contains(pose.obstacle().name());
            })
        .toArray();
  }
}
