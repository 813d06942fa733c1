package dev.cover.internal.cycle;

import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.retiming.Corridor;
import dev.cover.internal.retiming.Timed;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The stage that joins two doorways through the open, in one move that does not stop.
 *
 * @param route free, from the exit of {@code from} to that of the target
 */
record Connection<T extends Router.Target>(
    Passage passage, Doorway from, List<double[]> route, T target) {

  /** A connection to whichever of some targets the router finds a way. */
  static <T extends Router.Target> Optional<Connection<T>> find(
      Router router, Trip trip, Passage passage, Doorway from, Router.Targets<T> targets) {
    return router
        .join(trip, passage, from.exit(), targets)
        .map(way -> new Connection<>(passage, from, way.waypoints(), way.target()));
  }

  Connection<Doorway> reversed() {
    return new Connection<>(passage, target.doorway(), route.reversed(), from);
  }

  /** The seconds that its route takes at top speed. */
  double cruiseTime() {
    Robot robot = passage.shape().arm().robot();
    return IntStream.range(1, route.size())
        .mapToDouble(i -> JointSpace.cruiseTime(robot, route.get(i - 1), route.get(i)))
        .sum();
  }

  Draft move(Trip trip, Prover prover) {
    return (state, timing) ->
        trajectories(prover, timing)
            .flatMap(
                rough ->
                    timing
                        .of(
                            trip,
                            passage.shape(),
                            rough,
                            () -> corridors(prover, moveOf(trip, state, new Timed(rough))))
                        .stream())
            .findFirst()
            .map(timed -> moveOf(trip, state, timed));
  }

  /** A shortcut if there is one, and the route itself. */
  private Stream<Trajectory> trajectories(Prover prover, Timing timing) {
    Supplier<Optional<Trajectory>> onRoute =
        new Once<>(
            () -> blended().map(path -> path.trajectory(JerkLimit.of(passage.shape().arm()))));
    // A direct route has nothing to offer but its two corners.
    Trajectory toBeat = route.size() == 2 ? null : onRoute.get().orElse(null);
    Optional<Trajectory> shortcut =
        timing.equals(Timing.ROUGH) ? Optional.empty() : Shortcuts.find(prover, this, toBeat);
    return Stream.<Supplier<Optional<Trajectory>>>of(() -> shortcut, onRoute)
        .flatMap(way -> way.get().stream());
  }

  /** Only a load that sags too far for the first is given a corridor that noise may close. */
  private Stream<Corridor> corridors(Prover prover, Move move) {
    return Stream.of(CyclePlanner.MARGIN, prover.margin)
        .distinct()
        .map(
            margin ->
                new Survey(prover, move.state(), margin)
                    .along(move, from.widest(), target.doorway().widest()));
  }

  private Move moveOf(Trip trip, WorkcellState state, Timed timed) {
    return new Move(
        trip.label(),
        state.at(timed.trajectory().positions()[0]),
        passage.shape().arm(),
        timed,
        passage.contacts(),
        from.end(),
        target.doorway().end());
  }

  /** Empty if a corner cannot be rounded. */
  private Optional<BlendedPath> blended() {
    Stretch leading = from.stretch();
    Stretch trailing = target.doorway().stretch();
    List<double[]> waypoints = new ArrayList<>(leading.path().waypoints());
    int first = waypoints.size() - 1;
    for (double[] q : route) {
      if (JointSpace.distance(waypoints.getLast(), q) > 0) {
        waypoints.add(q);
      }
    }
    int last = waypoints.size() - 1;
    trailing.path().waypoints().reversed().stream().skip(1).forEach(waypoints::add);
    double[] blends = Arrays.copyOf(leading.path().blends(), waypoints.size());
    for (int i = 0; blends.length - 1 - i > last; i++) {
      blends[blends.length - 1 - i] = trailing.path().blends()[i];
    }
    BlendedPath path = new BlendedPath(leading.path().robot(), waypoints, blends);
    for (int i = Math.max(1, first); i <= last && i + 1 < blends.length; i++) {
      double widest =
          Math.min(
              i == first ? leading.widestBlend() : Double.POSITIVE_INFINITY,
              i == last ? trailing.widestBlend() : Double.POSITIVE_INFINITY);
      if (!path.blendCorner(passage.checker(), i, widest)) {
        return Optional.empty();
      }
    }
    return Optional.of(path);
  }
}
