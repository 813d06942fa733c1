package dev.cover.ros.timing;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a trajectory between its points, and makes copies of it that keep its curve. */
public final class Trajectories {
  private static final double NANOS = 1e9;

  private Trajectories() {}

  /** A position with its first two derivatives by time. */
  record State(double[] q, double[] v, double[] a) {}

  public static long nanos(double seconds) {
    return Math.round(seconds * NANOS);
  }

  public static double seconds(long nanos) {
    return nanos / NANOS;
  }

  /** The nearest time that a message can carry. */
  static double whole(double seconds) {
    return seconds(nanos(seconds));
  }

  /** Stays at rest at one configuration. */
  public static Trajectory resting(double[] q) {
    double[][] zero = {new double[q.length]};
    return new Trajectory(new double[] {0}, new double[][] {q}, zero, zero);
  }

  /** The same curve at a share of the speed. */
  public static Trajectory slowed(Trajectory trajectory, double speed) {
    return new Trajectory(
        Arrays.stream(trajectory.times()).map(time -> whole(time / speed)).toArray(),
        trajectory.positions(),
        scaled(trajectory.velocities(), speed),
        scaled(trajectory.accelerations(), speed * speed));
  }

  /** The same curve from its end to its start. */
  public static Trajectory reversed(Trajectory trajectory) {
    double[] times = trajectory.times();
    return new Trajectory(
        IntStream.range(0, times.length)
            .mapToDouble(i -> whole(trajectory.duration() - times[times.length - 1 - i]))
            .toArray(),
        backwards(trajectory.positions()),
        scaled(backwards(trajectory.velocities()), -1),
        backwards(trajectory.accelerations()));
  }

  /** The configuration at a time, which is clamped to the trajectory. */
  public static double[] position(Trajectory trajectory, double time) {
    if (time <= 0 || time >= trajectory.duration()) {
      return trajectory.positions()[time <= 0 ? 0 : trajectory.times().length - 1];
    }
    int index = segmentAt(trajectory, time);
    return at(trajectory.segment(index), share(trajectory, index, time), 1);
  }

  /** The curves from a time to the end; at the end, the one point. */
  public static List<Curve> remainder(Trajectory trajectory, double time) {
    if (time >= trajectory.duration()) {
      return List.of(Curve.point(position(trajectory, time)));
    }
    double from = Math.max(0, time);
    int first = segmentAt(trajectory, from);
    List<Curve> curves = new ArrayList<>();
    curves.add(trajectory.segment(first).between(share(trajectory, first, from), 1));
    for (int index = first + 1; index < trajectory.times().length - 1; index++) {
      curves.add(trajectory.segment(index));
    }
    return curves;
  }

  static State state(Trajectory trajectory, double time) {
    if (time >= trajectory.duration()) {
      double[] q = position(trajectory, time);
      return new State(q, new double[q.length], new double[q.length]);
    }
    int index = segmentAt(trajectory, time);
    double span = trajectory.times()[index + 1] - trajectory.times()[index];
    double share = share(trajectory, index, time);
    Curve curve = trajectory.segment(index);
    Curve slope = curve.derivative();
    return new State(
        at(curve, share, 1),
        at(slope, share, 1 / span),
        at(slope.derivative(), share, 1 / (span * span)));
  }

  private static int segmentAt(Trajectory trajectory, double time) {
    int found = Arrays.binarySearch(trajectory.times(), time);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  private static double share(Trajectory trajectory, int index, double time) {
    double[] times = trajectory.times();
    return (time - times[index]) / (times[index + 1] - times[index]);
  }

  private static double[] at(Curve curve, double share, double factor) {
    double[] value = new double[curve.start().length];
    curve.at(share, value);
    for (int j = 0; j < value.length; j++) {
      value[j] *= factor;
    }
    return value;
  }

  private static double[][] scaled(double[][] rows, double factor) {
    return Arrays.stream(rows)
        .map(row -> Arrays.stream(row).map(value -> value * factor + 0.0).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] backwards(double[][] rows) {
    return List.of(rows).reversed().toArray(double[][]::new);
  }
}
