package dev.cover.internal.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.HermiteSpline;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.JointState;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.ParabolicRamps;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a quicker way between the doorways of a connection than its route. Each joint follows
 * its own ramps, so the arm sweeps out of one stretch and into the other without a corner.
 *
 * <p>The ways form a small graph, whose vertices are the ends of each run-up and some states on the
 * route. Its quickest path is tried, an edge that is blocked is dropped, and so on for a fixed
 * number of rounds. Only the whole of the smoothed result is proved.
 */
final class Shortcuts {
  /** Tuning: how many ways are tried, at the most. */
  private static final int MAX_ROUNDS = 128;

  /** Tuning: the seconds between the states that are taken from the route, and their most. */
  private static final double VIA_SPACING = 0.18;

  private static final int MAX_VIAS = 12;

  /** The route uses a little more of the limits than the ramps do. */
  private static final double VIA_SPEED = 0.98;

  /** Tuning: the ticks between the configurations at which an edge is screened. */
  private static final int SCREENING = 25;

  /** Tuning: the ticks that a via is taken to cost, for its changes of acceleration. */
  private static final int VIA_COST = 2;

  private static final int PACES = RunUp.Pace.values().length;

  /** The ramps between two vertices. They are tried loose, then tight, and then dropped. */
  private final class Edge {
    final int to;
    final ParabolicRamps ramps;
    final int ticks;
    int failures;
    @Nullable HermiteSpline screened;

    Edge(int from, int to) {
      this.to = to;
      ramps = new ParabolicRamps(robot, vertices.get(from), vertices.get(to));
      ticks = ramps.leastTicks();
    }

    boolean isDropped() {
      return failures > 1 || ticks == Integer.MAX_VALUE;
    }

    /** Null once it is dropped. */
    @Nullable HermiteSpline spline() {
      while (screened == null && !isDropped()) {
        screened =
            ramps
                .spline(/* isLoose= */ failures == 0)
                .filter(
                    spline ->
                        spline.samples(SCREENING).stream()
                            .allMatch(q -> open.isFree(Curve.point(q))))
                .orElse(null);
        failures += screened == null ? 1 : 0;
      }
      return screened;
    }

    void fail() {
      failures++;
      screened = null;
    }
  }

  private final Prover prover;
  private final Passage passage;
  private final Robot robot;
  private final Doorway from;
  private final Doorway to;
  private final CollisionChecker open;

  /** The ends of the leading run-ups, the vias, and the beginnings of the trailing ones. */
  private final List<JointState> vertices = new ArrayList<>();

  /** By vertex, its run-up; null for a via. */
  private final List<@Nullable HermiteSpline> runUps = new ArrayList<>();

  private final List<List<Edge>> edges = new ArrayList<>();
  private final BitSet dropped = new BitSet();

  private Shortcuts(Prover prover, Connection<?> connection, @Nullable Trajectory onRoute) {
    this.prover = prover;
    passage = connection.passage();
    robot = passage.shape().arm().robot();
    from = connection.from();
    to = connection.target().doorway();
    open = prover.finisher(passage, passage.contacts());
    addRunUps(from.stretch(), state -> state);
    if (onRoute != null) {
      addVias(onRoute);
    }
    addRunUps(to.stretch(), JointState::reversed);
    for (int i = 0; i < vertices.size(); i++) {
      List<Edge> own = new ArrayList<>();
      for (int k = Math.max(PACES, i + 1);
          i < vertices.size() - PACES && k < vertices.size();
          k++) {
        if (!dropped.get(i) && !dropped.get(k)) {
          own.add(new Edge(i, k));
        }
      }
      edges.add(own);
    }
  }

  /**
   * A trajectory that is proved free, and within the joints' own limits.
   *
   * @param onRoute the one to beat, and to take states from; null to try only the direct way
   */
  static Optional<Trajectory> find(
      Prover prover, Connection<?> connection, @Nullable Trajectory onRoute) {
    Doorway from = connection.from();
    Doorway to = connection.target().doorway();
    // An arm that is too near something leaves by the very motion that was found for that.
    return !(from.contacts() instanceof Eased eased && !eased.shortfalls().isEmpty())
            && from.stretch().canBeRun()
            && to.stretch().canBeRun()
            && JointSpace.distance(from.exit(), to.exit()) > 0
        ? new Shortcuts(prover, connection, onRoute)
            .within(onRoute == null ? Double.POSITIVE_INFINITY : onRoute.duration())
        : Optional.empty();
  }

  private void addRunUps(Stretch stretch, UnaryOperator<JointState> sense) {
    RunUp runUp = new RunUp(stretch);
    for (RunUp.Pace pace : RunUp.Pace.values()) {
      // With no stretch, every pace is rest.
      dropped.set(vertices.size(), stretch.metres() == 0 && pace != RunUp.Pace.FULL);
      HermiteSpline spline = runUp.to(pace);
      runUps.add(spline);
      vertices.add(sense.apply(spline.last()));
    }
  }

  private void addVias(Trajectory onRoute) {

    int count = (int) Math.min(MAX_VIAS, onRoute.duration() / VIA_SPACING);
    for (int i = 1; i <= count; i++) {
      JointState via = Trajectories.state(onRoute, i * onRoute.duration() / (count + 1));
      if (open.isFree(Curve.point(via.q()))) {
        runUps.add(null);
        vertices.add(
            new JointState(via.q(), Arrays.stream(via.v()).map(v -> VIA_SPEED * v).toArray()));
      }
    }
  }

  private Optional<Trajectory> within(double seconds) {
    JerkLimit jerk = JerkLimit.of(passage.shape().arm());
    for (int round = 0; round < MAX_ROUNDS && !open.isSpent(); round++) {
      List<Edge> path = new ArrayList<>();
      int first = quickest(seconds / HermiteSpline.TICK - HermiteSpline.USUAL_RAMP, path);
      if (first < 0) {
        break;
      }
      if (path.stream().allMatch(edge -> edge.spline() != null)) {
        Trajectory trajectory = join(first, path).smoothed(robot, jerk);
        if (prove(trajectory, first, path)) {
          return Optional.of(trajectory).filter(found -> found.duration() < seconds);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Writes the edges of the quickest path within some ticks, and returns its first vertex or -1.
   */
  private int quickest(double limit, List<Edge> path) {
    double[] left = new double[vertices.size()];
    @Nullable Edge[] next = new Edge[left.length];
    int first = -1;
    double best = limit;
    for (int i = left.length - 1; i >= 0; i--) {
      left[i] = i >= left.length - PACES && !dropped.get(i) ? 0 : Double.POSITIVE_INFINITY;
      for (Edge edge : edges.get(i)) {
        if (!edge.isDropped() && !dropped.get(i) && edge.ticks + left[edge.to] < left[i]) {
          left[i] = edge.ticks + left[edge.to];
          next[i] = edge;
        }
      }
      HermiteSpline runUp = runUps.get(i);
      left[i] += runUp == null ? VIA_COST : runUp.ticks();
      if (i < PACES && left[i] < best) {
        best = left[i];
        first = i;
      }
    }
    for (Edge edge = first < 0 ? null : next[first]; edge != null; edge = next[edge.to]) {
      path.add(edge);
    }
    return first;
  }

  private HermiteSpline join(int first, List<Edge> path) {
    HermiteSpline whole =
        new HermiteSpline(JointState.resting(from.stretch().path().waypoints().getFirst()));
    whole.then(runUp(first));
    path.forEach(edge -> whole.then(Objects.requireNonNull(edge.spline())));
    return whole.then(runUp(path.getLast().to).reversed());
  }

  private HermiteSpline runUp(int vertex) {
    return Objects.requireNonNull(runUps.get(vertex));
  }

  /** If it is not proved, the part of the graph that is to blame is not tried in that way again. */
  private boolean prove(Trajectory trajectory, int first, List<Edge> path) {
    double leading = leaves(from, trajectory);
    double trailing = leading < 0 ? 0 : leaves(to, Trajectories.reversed(trajectory));
    if (leading < 0 || trailing < 0) {
      dropped.set(leading < 0 ? first : path.getLast().to);
      return false;
    }
    double end = trajectory.duration() - trailing;
    // The moving average lags by half of its ramp.
    int ticks = runUp(first).ticks() + HermiteSpline.USUAL_RAMP / 2;
    double begin = leading;
    for (Edge edge : path) {
      ticks += Objects.requireNonNull(edge.spline()).ticks();
      double until = edge.equals(path.getLast()) ? end : Math.min(end, ticks * HermiteSpline.TICK);
      if (!isFree(open, trajectory, begin, until)) {
        edge.fail();
        return false;
      }
      begin = Math.max(begin, until);
    }
    if (leading > end || LimitChecker.violation(robot, trajectory).isPresent()) {
      path.forEach(Edge::fail);
      return false;
    }
    return true;
  }

  /**
   * The seconds in which a trajectory is proved to leave a doorway for the open; -1 if it is not.
   */
  private double leaves(Doorway doorway, Trajectory trajectory) {
    double near = prover.stretches.nearUntil(doorway.stretch(), trajectory).orElse(-1);
    return near <= 0 || isFree(prover.finisher(passage, doorway.contacts()), trajectory, 0, near)
        ? near
        : -1;
  }

  private static boolean isFree(
      CollisionChecker checker, Trajectory trajectory, double from, double to) {
    return Trajectories.curves(trajectory, from, to).stream().allMatch(checker::isFree);
  }
}
