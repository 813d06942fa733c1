package dev.cover.internal.audit;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A trajectory as a controller plays it: the quintics through its points, sampled densely. */
public final class Spline {
  /**
   * Tuning: the longest time between samples, in seconds. Each piece is sampled at both ends too.
   */
  private static final double STEP = 5e-4;

  /** Pays for this class's own arithmetic, in each quantity's unit. */
  private static final double TOLERANCE = 1e-8;

  /** Tuning: an arm whose every joint is slower than this, in rad/s or m/s, counts as stopped. */
  private static final double MIN_SPEED = 1e-3;

  private static final List<String> QUANTITIES =
      List.of("position", "velocity", "acceleration", "jerk");

  private final Trajectory trajectory;

  private final List<double[][]> samples = new ArrayList<>();

  public Spline(Trajectory trajectory) {
    this.trajectory = trajectory;
    for (int piece = 0; piece + 1 < trajectory.times().length; piece++) {
      sample(piece);
    }
  }

  /** The sampled configurations, in order. */
  public List<double[]> configurations() {
    return samples.stream().map(sample -> sample[0]).toList();
  }

  /** By sample, then derivative (position to jerk), then joint. */
  List<double[][]> samples() {
    return samples;
  }

  /** Why the robot could not play it from rest to rest between two configurations. */
  public Optional<String> fault(Robot robot, double[] from, double[] to) {
    double[] times = trajectory.times();
    if (times.length < 2
        || IntStream.range(1, times.length).anyMatch(i -> !(times[i] > times[i - 1]))) {
      return Optional.of("its times do not rise");
    }
    if (!restsAt(0, from) || !restsAt(times.length - 1, to)) {
      return Optional.of("it is not at rest at its start and its goal");
    }
    for (int j = 0; j < from.length; j++) {
      Joint joint = robot.joints().get(j);
      double[] high = {
        joint.upper(), joint.maxVelocity(), joint.maxAcceleration(), joint.maxJerk()
      };
      for (double[][] sample : samples) {
        for (int order = 0; order < high.length; order++) {
          double low = order == 0 ? joint.lower() : -high[order];
          double value = sample[order][j];
          if (!(value >= low - TOLERANCE && value <= high[order] + TOLERANCE)) {
            return Optional.of(
                "the " + QUANTITIES.get(order) + " of " + joint.name() + " reaches " + value);
          }
        }
      }
    }
    return Optional.empty();
  }

  /** Whether it comes to rest, and then sets off again. */
  boolean pauses() {
    int[] moving =
        IntStream.range(0, samples.size())
            .filter(i -> Arrays.stream(samples.get(i)[1]).anyMatch(v -> Math.abs(v) > MIN_SPEED))
            .toArray();
    return moving.length > 0 && moving[moving.length - 1] - moving[0] >= moving.length;
  }

  private boolean restsAt(int point, double[] q) {
    return IntStream.range(0, q.length)
        .allMatch(
            j ->
                Math.abs(trajectory.positions()[point][j] - q[j]) < TOLERANCE
                    && trajectory.velocities()[point][j] == 0
                    && trajectory.accelerations()[point][j] == 0);
  }

  private void sample(int piece) {
    double span = trajectory.times()[piece + 1] - trajectory.times()[piece];
    int joints = trajectory.positions()[piece].length;
    int steps = (int) Math.max(1, Math.ceil(span / STEP));
    double[][][] values = new double[steps + 1][QUANTITIES.size()][joints];
    for (int j = 0; j < joints; j++) {
      double[] powers = coefficients(piece, j, span);
      for (int order = 0; order < QUANTITIES.size(); order++) {
        for (int step = 0; step <= steps; step++) {
          double t = span * step / steps;
          for (int k = powers.length - 1; k >= 0; k--) {
            values[step][order][j] = values[step][order][j] * t + powers[k];
          }
        }
        for (int k = 0; k < powers.length; k++) {
          powers[k] = k + 1 < powers.length ? (k + 1) * powers[k + 1] : 0;
        }
      }
    }
    Collections.addAll(samples, values);
  }

  /** Of the powers of time, from the conditions at both ends of a piece. */
  private double[] coefficients(int piece, int j, double t) {
    double p = trajectory.positions()[piece][j];
    double v = trajectory.velocities()[piece][j];
    double a = trajectory.accelerations()[piece][j];
    // What the end lacks if the start's acceleration is kept up.
    double dp = trajectory.positions()[piece + 1][j] - p - v * t - a * t * t / 2;
    double dv = (trajectory.velocities()[piece + 1][j] - v - a * t) * t;
    double da = (trajectory.accelerations()[piece + 1][j] - a) * t * t;
    return new double[] {
      p,
      v,
      a / 2,
      (10 * dp - 4 * dv + da / 2) / Math.pow(t, 3),
      (-15 * dp + 7 * dv - da) / Math.pow(t, 4),
      (6 * dp - 3 * dv + da / 2) / Math.pow(t, 5)
    };
  }
}
