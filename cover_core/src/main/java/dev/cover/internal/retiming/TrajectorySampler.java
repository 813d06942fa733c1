package dev.cover.internal.retiming;

import dev.cover.internal.motion.Trajectory;
import java.util.Arrays;

/**
 * Reads a trajectory, played at a changing rate, into buffers. It is for searches that read one
 * trajectory very often, and serves one thread.
 */
final class TrajectorySampler {
  static final int TERMS = 6;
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
    coefficients = new double[source.times().length][];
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

  /** Each joint's quintic over a segment. Past the last one, the joints stay where they are. */
  double[] coefficientsOf(int segment) {
    if (coefficients[segment].length == 0) {
      int next = Math.min(segment + 1, coefficients.length - 1);
      double[] c = new double[TERMS * position.length];
      for (int j = 0; j < position.length; j++) {
        c[TERMS * j] = source.positions()[segment][j];
        if (next > segment) {
          fit(
              source.positions()[segment][j],
              source.velocities()[segment][j],
              source.accelerations()[segment][j],
              source.positions()[next][j],
              source.velocities()[next][j],
              source.accelerations()[next][j],
              source.times()[next] - source.times()[segment],
              c,
              TERMS * j);
        }
      }
      coefficients[segment] = c;
    }
    return coefficients[segment];
  }

  /** Writes the controller's quintic between two states of a joint, in powers of seconds. */
  static void fit(
      double q0,
      double v0,
      double a0,
      double q1,
      double v1,
      double a1,
      double span,
      double[] c,
      int at) {
    double mean = (q1 - q0) / span;
    double squared = span * span;
    c[at] = q0;
    c[at + 1] = v0;
    c[at + 2] = a0 / 2;
    c[at + 3] = (10 * mean - 6 * v0 - 4 * v1 + span * (a1 / 2 - 1.5 * a0)) / squared;
    c[at + 4] = (-15 * mean + 8 * v0 + 7 * v1 + span * (1.5 * a0 - a1)) / (squared * span);
    c[at + 5] = (6 * mean - 3 * v0 - 3 * v1 + span * (a1 - a0) / 2) / (squared * squared);
  }
}
