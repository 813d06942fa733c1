package dev.cover.internal.cycle;

import dev.cover.internal.motion.HermiteSpline;
import dev.cover.internal.motion.JointState;
import dev.cover.internal.robot.Joint;
import java.util.List;

/**
 * Gathers speed from rest along a stretch's line, between whose waypoints it interpolates. It is a
 * proposal: nothing here is proved.
 */
final class RunUp {
  /** Tuning: the share of each limit that is used. The rest pays for the interpolation. */
  private static final double LIMIT_FRACTION = 0.98;

  /** Tuning: it runs on for this share of a ramp, since smoothing begins the turn early. */
  private static final double RUN_ON = 0.3;

  /** Tuning: the longest piece at a steady speed, in metres. */
  private static final double PIECE = 0.07;

  /**
   * Tuning: the waypoints through which a polynomial is laid, and the places at which limits are
   * read.
   */
  private static final int ORDER = 4;

  private static final int PROBES = 5;

  /** Of the differences that give derivatives, in metres. */
  private static final double STEP = 1e-3;

  private final List<double[]> waypoints;
  private final double leg;
  private final double length;

  /** Of the tool. */
  private double acceleration = Double.POSITIVE_INFINITY;

  private double topSpeed = Double.POSITIVE_INFINITY;

  /** For a stretch that has a line, or no length. */
  RunUp(Stretch stretch) {
    waypoints = stretch.path().waypoints();
    Stretch.Line line = stretch.line();
    leg = line == null ? 0 : line.leg();
    length = stretch.metres();
    List<Joint> joints = stretch.path().robot().joints();
    for (int i = 0; leg > 0 && i < PROBES; i++) {
      double s = i * (length + leg / 3) / (PROBES - 1);
      double[] before = at(s - STEP, s);
      double[] here = at(s, s);
      double[] after = at(s + STEP, s);
      for (int j = 0; j < here.length; j++) {
        double slope = (after[j] - before[j]) / (2 * STEP);
        double bend = (after[j] - 2 * here[j] + before[j]) / (STEP * STEP);
        // From rest, the square of the speed is at most twice the acceleration times the way.
        double need = Math.max(Math.abs(slope + 2 * s * bend), Math.abs(2 * s * bend));
        acceleration =
            Math.min(acceleration, LIMIT_FRACTION * joints.get(j).maxAcceleration() / need);
        topSpeed =
            Math.min(topSpeed, LIMIT_FRACTION * joints.get(j).maxVelocity() / Math.abs(slope));
      }
    }
  }

  /** The way to just past the stretch's end, where it has a share of the greatest speed. */
  HermiteSpline to(Pace pace) {
    HermiteSpline spline = new HermiteSpline(JointState.resting(waypoints.getFirst()));
    if (leg == 0) {
      return spline;
    }
    double runOn = RUN_ON * HermiteSpline.USUAL_RAMP * HermiteSpline.TICK;
    double peak =
        Math.min(
            topSpeed,
            acceleration * (runOn + Math.sqrt(runOn * runOn + 2 * length / acceleration)));
    double exit = pace.share * peak;
    double way = length + Math.max(STEP, runOn * exit);
    peak = Math.max(exit, Math.min(topSpeed, Math.sqrt(acceleration * way + exit * exit / 2)));
    int rising = Math.max(2, ticks(peak / acceleration));
    int falling = pace == Pace.FULL ? 0 : ticks((peak - exit) / acceleration);
    double changing = HermiteSpline.TICK * (peak * rising + (peak + exit) * falling) / 2;
    int steady = ticks((way - changing) / peak);
    // Whole ticks go a little too far, so every speed is lowered alike.
    double scale = way / (changing + HermiteSpline.TICK * steady * peak);
    double s = add(spline, 0, rising, 0, scale * peak, 2);
    s = add(spline, s, steady, scale * peak, scale * peak, 1);
    add(spline, s, falling, scale * peak, scale * exit, 1);
    return spline;
  }

  /** How fast a stretch is left. A slow arm turns sooner, and so needs less room. */
  enum Pace {
    FULL(1),
    BRISK(0.65),
    SLOW(0.3);

    final double share;

    Pace(double share) {
      this.share = share;
    }
  }

  /** Adds an even change of speed in at least some pieces, and returns where it ends. */
  private double add(
      HermiteSpline spline, double from, int ticks, double first, double last, int least) {
    double seconds = ticks * HermiteSpline.TICK;
    int pieces =
        Math.min(
            ticks,
            Math.max(
                least, (int) Math.ceil(Math.max(first, last) * seconds / (least * PIECE)) * least));
    int began = spline.ticks();
    double s = from;
    for (int i = 1; i <= pieces; i++) {
      int tick = ticks * i / pieces;
      double speed = first + (last - first) * tick / ticks;
      s = from + (first + speed) / 2 * tick * HermiteSpline.TICK;
      double[] before = at(s - STEP, s);
      double[] velocity = at(s + STEP, s);
      for (int j = 0; j < velocity.length; j++) {
        velocity[j] = speed * (velocity[j] - before[j]) / (2 * STEP);
      }
      spline.add(began + tick - spline.ticks(), new JointState(at(s, s), velocity));
    }
    return s;
  }

  /**
   * Some metres along the line, by Lagrange's polynomial through the waypoints around a place near
   * them.
   */
  private double[] at(double s, double near) {
    int count = Math.min(ORDER, waypoints.size());
    int first = Math.clamp((int) (near / leg) - 1, 0, waypoints.size() - count);
    double[] q = new double[waypoints.getFirst().length];
    for (int i = first; i < first + count; i++) {
      double weight = 1;
      for (int k = first; k < first + count; k++) {
        weight *= k == i ? 1 : (s / leg - k) / (i - k);
      }
      for (int j = 0; j < q.length; j++) {
        q[j] += weight * waypoints.get(i)[j];
      }
    }
    return q;
  }

  private static int ticks(double seconds) {
    return (int) Math.max(0, Math.ceil(seconds / HermiteSpline.TICK));
  }
}
