package dev.cover.internal.retiming;

import dev.cover.internal.motion.Trajectory;
import java.util.Arrays;

/**
 * Reads a trajectory, played at a changing rate, into buffers. It is for searches that read one
 * trajectory very often, and serves one thread.
 */
final class TrajectorySampler {
  private static final int TERMS = 6;
  private static final double[] UNREAD = {};

  final double[] position;
  final double[] velocity;
  final double[] acceleration;
  final double[] jerk;
  private final Trajectory source;

  /** For each segment that has been read: each joint's quintic, in powers of seconds. */
  private final double[][] coefficients;

  TrajectorySampler(Trajectory source) {
    this.source = source;
    int joints = source.positions()[0].length;
    position = new double[joints];
    velocity = new double[joints];
    acceleration = new double[joints];
    jerk = new double[joints];
    coefficients = new double[source.times().length - 1][];
    Arrays.fill(coefficients, UNREAD);
  }

  Trajectory source() {
    return source;
  }

  /** The segment that holds a place. One past the last means that the trajectory is over. */
  int segmentAt(double place) {
    int found = Arrays.binarySearch(source.times(), place);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  /** Reads the source at its own rate. */
  void read(double place) {
    read(segmentAt(place), place, 1, 0, 0);
  }

  /** The same, where the caller says which segment it means. */
  void read(int segment, double place) {
    read(segment, place, 1, 0, 0);
  }

  /** Reads at a time of a piece. Jerk jumps between segments, so the caller says which it means. */
  void read(int segment, RatePiece piece, double time) {
    read(segment, piece.placeAt(time), piece.rateAt(time), piece.slopeAt(time), piece.curvature());
  }

  /** The chain rule, to the third derivative, for the source composed with the place. */
  private void read(int segment, double place, double rate, double slope, double curvature) {
    if (segment == coefficients.length) {
      System.arraycopy(source.positions()[segment], 0, position, 0, position.length);
      Arrays.fill(velocity, 0);
      Arrays.fill(acceleration, 0);
      Arrays.fill(jerk, 0);
      return;
    }
    double[] c = coefficientsOf(segment);
    double t = place - source.times()[segment];
    for (int j = 0, k = 0; j < position.length; j++, k += TERMS) {
      double c2 = c[k + 2];
      double c3 = c[k + 3];
      double c4 = c[k + 4];
      double c5 = c[k + 5];
      double first = c[k + 1] + t * (2 * c2 + t * (3 * c3 + t * (4 * c4 + t * 5 * c5)));
      double second = 2 * c2 + t * (6 * c3 + t * (12 * c4 + t * 20 * c5));
      double third = 6 * c3 + t * (24 * c4 + t * 60 * c5);
      position[j] = c[k] + t * (c[k + 1] + t * (c2 + t * (c3 + t * (c4 + t * c5))));
      velocity[j] = first * rate;
      acceleration[j] = second * rate * rate + first * slope;
      jerk[j] = third * rate * rate * rate + 3 * second * rate * slope + first * curvature;
    }
  }

  private double[] coefficientsOf(int segment) {
    if (coefficients[segment].length == 0) {
      double span = source.times()[segment + 1] - source.times()[segment];
      double squared = span * span;
      double[] c = new double[TERMS * position.length];
      for (int j = 0, k = 0; j < position.length; j++, k += TERMS) {
        double rise = source.positions()[segment + 1][j] - source.positions()[segment][j];
        double v0 = source.velocities()[segment][j] * span;
        double v1 = source.velocities()[segment + 1][j] * span;
        double a0 = source.accelerations()[segment][j] * squared;
        double a1 = source.accelerations()[segment + 1][j] * squared;
        c[k] = source.positions()[segment][j];
        c[k + 1] = v0 / span;
        c[k + 2] = a0 / 2 / squared;
        c[k + 3] = (10 * rise - 6 * v0 - 4 * v1 - 1.5 * a0 + a1 / 2) / (squared * span);
        c[k + 4] = (-15 * rise + 8 * v0 + 7 * v1 + 1.5 * a0 - a1) / (squared * squared);
        c[k + 5] = (6 * rise - 3 * v0 - 3 * v1 - a0 / 2 + a1 / 2) / (squared * squared * span);
      }
      coefficients[segment] = c;
    }
    return coefficients[segment];
  }
}
