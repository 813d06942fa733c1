package dev.cover.internal.retiming;

import dev.cover.internal.collision.Margins;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.PdController;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Chooses the points of a warped trajectory, so that the controller's quintics between them are
 * proved to stay on the source's curve.
 *
 * <p>The warped motion is a polynomial over each <em>interval</em>: a time that lies in one piece
 * of the warp and one segment of the source. A point goes at the end of each interval, and a span
 * is halved until {@link QuinticError} bounds its error. One instance makes one trajectory.
 */
final class WarpedTrajectory {
  /**
   * Proof: how far one warp may move any point of the arm off the curve, in metres. A stored motion
   * may be timed, turned round, resumed, timed again and braked, each by one warp. Those five use a
   * quarter of the margin that every certificate sets aside.
   */
  static final double MAX_ERROR = Margins.ROUNDING / 20;

  /** Tuning: points closer than this, in seconds, would turn rounded positions into jerk. */
  private static final double MIN_SPACING = 2e-5;

  /** A smaller velocity or acceleration is rounding. The error's bound covers dropping it. */
  private static final double ROUNDING = 1e-12;

  /** From one time to another, in a piece that began at a third, and in a segment of the source. */
  private record Interval(double from, double to, RatePiece piece, double begun, int segment) {}

  private record Point(double time, double[] position, double[] velocity, double[] acceleration) {}

  private final TrajectorySampler source;
  private final QuinticError error;
  private final double maxSpacing;
  private final List<Interval> intervals = new ArrayList<>();
  private final List<Point> points = new ArrayList<>();
  private final double[] quintics;
  private final double end;

  /** The first interval that does not end before the last point. */
  private int current;

  WarpedTrajectory(Plant plant, TrajectorySampler source, TimeWarp warp) {
    this.source = source;
    error = new QuinticError(plant.levers());
    boolean hasEfforts = plant.controller().filter(PdController::feedforward).isPresent();
    maxSpacing = hasEfforts ? Feedforward.MAX_SPACING : Double.POSITIVE_INFINITY;
    quintics = new double[TrajectorySampler.TERMS * plant.levers().length];
    end = Trajectories.whole(Math.max(warp.timeOf(source.source().duration()), MIN_SPACING));
    findIntervals(warp);
  }

  Optional<Trajectory> build() {
    points.add(pointAt(0));
    for (Interval interval : intervals) {
      double from = points.getLast().time();
      double to = Trajectories.whole(interval.to());
      if (to == end || (to - from >= MIN_SPACING && end - to >= MIN_SPACING)) {
        int steps = Math.max(1, (int) Math.ceil((to - from - MIN_SPACING) / maxSpacing));
        for (int step = 1; step <= steps && from < to; step++) {
          if (!extendTo(pointAt(Trajectories.whole(from + (to - from) * step / steps)))) {
            return Optional.empty();
          }
        }
      }
    }
    return Optional.of(
        new Trajectory(
            points.stream().mapToDouble(Point::time).toArray(),
            points.stream().map(Point::position).toArray(double[][]::new),
            points.stream().map(Point::velocity).toArray(double[][]::new),
            points.stream().map(Point::acceleration).toArray(double[][]::new)));
  }

  /** The intervals cover the time from zero to the end, with no gap. */
  private void findIntervals(TimeWarp warp) {
    double[] knots = source.source().times();
    int segment = source.segmentAt(warp.placeAt(0));
    double begun = 0;
    double from = 0;
    for (int index = 0; from < end; index++) {
      RatePiece piece = warp.pieces().get(index);
      double over = index + 1 < warp.pieces().size() ? Math.min(end, begun + piece.length()) : end;
      while (segment + 1 < knots.length && knots[segment + 1] < piece.lastPlace()) {
        double to = Math.clamp(begun + piece.timeOf(knots[segment + 1]), from, over);
        intervals.add(new Interval(from, to, piece, begun, segment++));
        from = to;
      }
      intervals.add(new Interval(from, over, piece, begun, segment));
      from = over;
      begun += piece.length();
    }
  }

  /** Adds a point, and as many before it as the proof needs. */
  private boolean extendTo(Point next) {
    Point last = points.getLast();
    if (errorBetween(last, next) <= MAX_ERROR) {
      points.add(next);
      while (intervals.get(current).to() < next.time()) {
        current++;
      }
      return true;
    }
    return next.time() - last.time() >= 2 * MIN_SPACING
        && extendTo(pointAt(Trajectories.whole((last.time() + next.time()) / 2)))
        && extendTo(next);
  }

  /** A span may overlap several intervals, since points are whole nanoseconds and keep apart. */
  private double errorBetween(Point first, Point second) {
    double span = second.time() - first.time();
    for (int j = 0; j < first.position().length; j++) {
      TrajectorySampler.fit(
          first.position()[j],
          first.velocity()[j],
          first.acceleration()[j],
          second.position()[j],
          second.velocity()[j],
          second.acceleration()[j],
          span,
          quintics,
          TrajectorySampler.TERMS * j);
    }
    double most = 0;
    for (int i = current; i < intervals.size() && intervals.get(i).from() < second.time(); i++) {
      Interval interval = intervals.get(i);
      double from = Math.max(interval.from(), first.time());
      double half = (Math.min(interval.to(), second.time()) - from) / 2;
      if (half > 0) {
        double middle = from + half;
        double knot = source.source().times()[interval.segment()];
        error.setWindow(interval.piece(), middle - interval.begun(), half);
        double bound =
            error.bound(
                source.coefficientsOf(interval.segment()), knot, quintics, middle - first.time());
        most = Math.max(most, bound);
      }
    }
    return most;
  }

  private Point pointAt(double time) {
    int index = current;
    while (intervals.get(index).to() < time) {
      index++;
    }
    Interval interval = intervals.get(index);
    source.read(interval.segment(), interval.piece(), time - interval.begun());
    double[] rest = new double[source.position.length];
    // Evaluated, a beginning at rest has rounding in its acceleration, and would not be at rest.
    return time == end
            || (time == 0 && isRounding(source.velocity) && isRounding(source.acceleration))
        ? new Point(time, source.position.clone(), rest, rest)
        : new Point(
            time, source.position.clone(), source.velocity.clone(), source.acceleration.clone());
  }

  private static boolean isRounding(double[] rates) {
    return Arrays.stream(rates).allMatch(rate -> Math.abs(rate) < ROUNDING);
  }
}
