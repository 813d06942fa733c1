package dev.cover.internal.motion;

import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.function.DoubleUnaryOperator;

/**
 * A straight part of a path, measured in the seconds that it takes at top speed. A pace is a share
 * of that speed. Changes of pace have a trapezoid of acceleration, so the motion is piecewise cubic
 * and the controller's quintic reproduces it.
 *
 * @param velocity of each joint at a pace of 1
 * @param length in seconds at a pace of 1
 * @param acceleration the greatest change of pace per second
 * @param ramp the seconds that acceleration takes to rise to that, or fall from it
 * @param shortestPhase no steady phase is shorter than this, in seconds
 */
record LinearSegment(
    double[] velocity, double length, double acceleration, double ramp, double shortestPhase) {
  /** The share of each limit that is used; the rest pays for times in whole nanoseconds. */
  static final double LIMIT_FRACTION = 0.995;

  /** Shorter ramps would magnify that rounding, and gain nothing. */
  private static final double SHORTEST_RAMP = 0.004;

  static LinearSegment between(Robot robot, double[] from, double[] to) {
    double length = JointSpace.cruiseTime(robot, from, to) / LIMIT_FRACTION;
    double[] velocity = new double[from.length];
    double acceleration = Double.POSITIVE_INFINITY;
    double jerk = Double.POSITIVE_INFINITY;
    for (int j = 0; j < velocity.length; j++) {
      Joint joint = robot.joints().get(j);
      velocity[j] = (to[j] - from[j]) / length;
      acceleration =
          Math.min(acceleration, LIMIT_FRACTION * joint.maxAcceleration() / Math.abs(velocity[j]));
      jerk = Math.min(jerk, 0.9 * joint.maxJerk() / Math.abs(velocity[j]));
    }
    // With a low jerk limit there is no time to reach full acceleration.
    acceleration = Math.min(acceleration, Math.sqrt(jerk / 2));
    // Over t seconds, a nanosecond adds up to 6e-9 / t² to acceleration and 6e-8 / t³ to jerk.
    double phase =
        Math.max(
            SHORTEST_RAMP / 4,
            Math.max(Math.sqrt(2e-6 / acceleration), StrictMath.cbrt(1e-6 / jerk)));
    return new LinearSegment(
        velocity, length, acceleration, Math.max(4 * phase, acceleration / jerk), phase);
  }

  LinearSegment shortened(double by) {
    return new LinearSegment(velocity, length - by, acceleration, ramp, shortestPhase);
  }

  /** The same with ramps long enough for a jerk, as a change of acceleration per second. */
  LinearSegment withJerkAtMost(double jerk) {
    double reachable = Math.min(acceleration, Math.sqrt(jerk / 2));
    return new LinearSegment(
        velocity, length, reachable, Math.max(ramp, reachable / jerk), shortestPhase);
  }

  /**
   * The seconds of each ramp in a change of pace. A slight change never reaches full acceleration.
   */
  double ramp(double change) {
    return Math.clamp(Math.sqrt(Math.abs(change) * ramp / acceleration), 4 * shortestPhase, ramp);
  }

  /** The seconds of steady acceleration in a change of pace. */
  double plateau(double change) {
    return Math.max(Math.abs(change) / acceleration - ramp(change), shortestPhase());
  }

  /** The length that a change of pace takes. */
  double run(double from, double to) {
    return from == to ? 0 : (from + to) / 2 * (plateau(to - from) + 2 * ramp(to - from));
  }

  /** The greatest pace at which the line lasts long enough to be a phase. */
  double maxPace() {
    return length / shortestPhase;
  }

  /** The greatest pace at one end that suits a pace at the other. All between them suit it too. */
  double reachable(double other) {
    return greatest(other, pace -> run(other, pace) + shortestPhase * pace);
  }

  /** The pace to cruise at between two that suit each other. */
  double cruise(double from, double to) {
    return greatest(
        Math.max(from, to), pace -> run(from, pace) + run(pace, to) + shortestPhase * pace);
  }

  /** Bisects up to a pace of 1 for the greatest that needs no more than the length. */
  private double greatest(double least, DoubleUnaryOperator lengthNeeded) {
    double low = least;
    double high = 1;
    for (int i = 0; i < 64 && low < 1 && high - low > 1e-4 * high; i++) {
      double pace = i == 0 ? high : (low + high) / 2;
      if (lengthNeeded.applyAsDouble(pace) <= length) {
        low = pace;
      } else {
        high = pace;
      }
    }
    return low;
  }
}
