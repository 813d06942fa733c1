package dev.cover.internal.retiming;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.JointState;
import dev.cover.internal.motion.Trajectory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a trajectory between its points, and makes copies of it that keep its curve. */
public final class Trajectories {
  private static final double NANOS = 1e9;

  private Trajectories() {}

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

  /**
   * The same curve at a share of the speed. Where a time is rounded, its point moves along the
   * curve to match, as between near points a nanosecond's mismatch would be a great jerk.
   */
  public static Trajectory slowed(Trajectory trajectory, double speed) {
    if (speed == 1) {
      return trajectory;
    }
    double[] times = new double[trajectory.times().length];
    double[][] positions = scaled(trajectory.positions(), 1);
    double[][] velocities = scaled(trajectory.velocities(), speed);
    double[][] accelerations = scaled(trajectory.accelerations(), speed * speed);
    for (int i = 0; i < times.length; i++) {
      times[i] = whole(trajectory.times()[i] / speed);
      double late = times[i] - trajectory.times()[i] / speed;
      for (int j = 0; j < positions[i].length; j++) {
        positions[i][j] += late * velocities[i][j];
        velocities[i][j] += late * accelerations[i][j];
      }
    }
    return new Trajectory(times, positions, velocities, accelerations);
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
    double[] q = new double[trajectory.positions()[0].length];
    trajectory.segment(index).at(fraction(trajectory, index, time), q);
    return q;
  }

  /** The configuration and the velocity at a time on the trajectory. */
  public static JointState state(Trajectory trajectory, double time) {
    TrajectorySampler sampler = new TrajectorySampler(trajectory);
    sampler.read(time);
    return new JointState(sampler.position, sampler.velocity);
  }

  /** The curves between two times, which are clamped; one point if nothing lies between them. */
  public static List<Curve> curves(Trajectory trajectory, double from, double to) {
    double first = Math.max(0, from);
    double last = Math.min(to, trajectory.duration());
    if (first >= last) {
      return List.of(Curve.point(position(trajectory, first)));
    }
    List<Curve> curves = new ArrayList<>();
    for (int index = segmentAt(trajectory, first); trajectory.times()[index] < last; index++) {
      double low = Math.max(0, fraction(trajectory, index, first));
      double high = Math.min(1, fraction(trajectory, index, last));
      Curve whole = trajectory.segment(index);
      curves.add(low == 0 && high == 1 ? whole : whole.between(low, high));
    }
    return curves;
  }

  /** What is left from a time on, unchanged, with that time as its zero. */
  static Trajectory from(Trajectory trajectory, double time) {
    TrajectorySampler sampler = new TrajectorySampler(trajectory);
    sampler.read(time);
    int first = sampler.segmentAt(time);
    return new Trajectory(
        Arrays.stream(trajectory.times(), first, trajectory.times().length)
            .map(later -> whole(Math.max(0, later - time)))
            .toArray(),
        rowsFrom(trajectory.positions(), first, sampler.position),
        rowsFrom(trajectory.velocities(), first, sampler.velocity),
        rowsFrom(trajectory.accelerations(), first, sampler.acceleration));
  }

  /** The same motion, and then some seconds of rest at its end. */
  static Trajectory withPause(Trajectory trajectory, double seconds) {
    double[] times = Arrays.copyOf(trajectory.times(), trajectory.times().length + 1);
    times[times.length - 1] = whole(trajectory.duration() + seconds);
    return new Trajectory(
        times,
        withLastTwice(trajectory.positions()),
        withLastTwice(trajectory.velocities()),
        withLastTwice(trajectory.accelerations()));
  }

  private static double[][] withLastTwice(double[][] rows) {
    double[][] longer = Arrays.copyOf(rows, rows.length + 1);
    longer[rows.length] = rows[rows.length - 1];
    return longer;
  }

  private static double[][] rowsFrom(double[][] rows, int first, double[] inPlaceOfFirst) {
    double[][] later = Arrays.copyOfRange(rows, first, rows.length);
    later[0] = inPlaceOfFirst;
    return later;
  }

  private static int segmentAt(Trajectory trajectory, double time) {
    int found = Arrays.binarySearch(trajectory.times(), time);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  private static double fraction(Trajectory trajectory, int index, double time) {
    double[] times = trajectory.times();
    return (time - times[index]) / (times[index + 1] - times[index]);
  }

  private static double[][] scaled(double[][] rows, double factor) {
    double[][] scaled = new double[rows.length][rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        scaled[i][j] = rows[i][j] * factor + 0.0; // Adding zero turns -0.0 into 0.0.
      }
    }
    return scaled;
  }

  private static double[][] backwards(double[][] rows) {
    return List.of(rows).reversed().toArray(double[][]::new);
  }
}
