package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.JointSpace;
import java.util.Arrays;

/**
 * Jazzy's joint_trajectory_controller at 1 kHz, with its default settings. It has an interpolation
 * of its own, and shares no code with the node. Times are in nanoseconds on its own clock.
 */
final class SimulatedController {
  static final long CYCLE = 1_000_000;

  double scaling = 1;
  double[] reference;

  /** As Lyrical's does: onto a trajectory of several points, from its reference and from now. */
  boolean splices;

  /** Its angle_wraparound, for every joint. */
  boolean wraps;

  private boolean isSpliced;

  /** What it is playing, or null while it holds. */
  Command playing;

  private Command arrived;
  private double[] bridgePosition;
  private double[] bridgeVelocity;
  private double bridgeTime;

  /** Seconds since the stamp of what it is playing. */
  private double time;

  SimulatedController(double[] q) {
    reference = q;
  }

  /** Returns whether it accepts the command, which it takes up in its next cycle. */
  boolean offer(Command command, long now) {
    double length = command.leadIn() + command.trajectory().duration();
    boolean endsInThePast = command.stamp() != 0 && command.stamp() + length * 1e9 < now;
    arrived = endsInThePast ? arrived : command;
    return !endsInThePast;
  }

  void hold(double[] measured) {
    arrived = null;
    playing = null;
    reference = measured;
  }

  /** Whether the reference has no more than some microradians to go. */
  boolean isAtEnd() {
    double[][] points =
        playing == null ? new double[][] {reference} : playing.trajectory().positions();
    return arrived == null && JointSpace.distance(reference, points[points.length - 1]) < 1e-5;
  }

  boolean isFinished() {
    return arrived == null
        && (playing == null || time >= playing.leadIn() + playing.trajectory().duration());
  }

  /**
   * Runs one cycle.
   *
   * @return if it took up a command, where the reference would have been without it; or else null
   */
  double[] cycle(long now, double[] measured, double[] measuredVelocity) {
    double[] before = reference;
    if (playing != null) {
      time += scaling * CYCLE / 1e9;
      reference = sample();
    }
    if (arrived == null) {
      return null;
    }
    double[] without = reference;
    isSpliced =
        splices && playing != null && (isSpliced || playing.trajectory().times().length > 1);
    playing = arrived;
    arrived = null;
    time = isSpliced || playing.stamp() == 0 ? 0 : (now - playing.stamp()) / 1e9;
    bridgeTime = time;
    bridgePosition = measured;
    bridgeVelocity = measuredVelocity;
    if (isSpliced) {
      bridgePosition = without;
      bridgeVelocity = new double[without.length];
      Arrays.setAll(bridgeVelocity, j -> (without[j] - before[j]) * 1e9 / CYCLE);
    }
    if (wraps) {
      double[] first = playing.trajectory().positions()[0];
      double[] from = bridgePosition;
      bridgePosition = new double[from.length];
      Arrays.setAll(bridgePosition, j -> first[j] + wrapped(from[j] - first[j]));
    }
    reference = sample();
    return without;
  }

  static double wrapped(double angle) {
    return Math.IEEEremainder(angle, 2 * Math.PI);
  }

  private double[] sample() {
    Trajectory path = playing.trajectory();
    double[] times = path.times();
    double at = time - playing.leadIn();
    double[] q = new double[reference.length];
    if (at < 0) {
      double span = playing.leadIn() - bridgeTime;
      double s = (time - bridgeTime) / span;
      for (int j = 0; j < q.length; j++) {
        double[] from = {bridgePosition[j], bridgeVelocity[j], 0};
        double[] to = point(path, 0, j);
        q[j] = playing.isHold() ? from[0] + s * (to[0] - from[0]) : quintic(from, to, span, s);
      }
      return q;
    }
    if (at >= times[times.length - 1]) {
      return path.positions()[times.length - 1];
    }
    int found = Arrays.binarySearch(times, at);
    int i = found >= 0 ? found : -found - 2;
    double span = times[i + 1] - times[i];
    for (int j = 0; j < q.length; j++) {
      q[j] = quintic(point(path, i, j), point(path, i + 1, j), span, (at - times[i]) / span);
    }
    return q;
  }

  private static double[] point(Trajectory path, int i, int j) {
    return new double[] {
      path.positions()[i][j], path.velocities()[i][j], path.accelerations()[i][j]
    };
  }

  private static double quintic(double[] from, double[] to, double span, double s) {
    return half(from[0], from[1] * span, from[2] * span * span, s)
        + half(to[0], -to[1] * span, to[2] * span * span, 1 - s);
  }

  /** One end's part of the Hermite form. */
  private static double half(double p, double v, double a, double s) {
    double rest = (1 - s) * (1 - s) * (1 - s);
    return rest * (p * (1 + 3 * s + 6 * s * s) + v * s * (1 + 3 * s) + a * s * s / 2);
  }
}
