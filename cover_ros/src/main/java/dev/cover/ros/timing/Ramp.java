package dev.cover.ros.timing;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.TreeSet;

/**
 * A smooth change in how fast a trajectory is played: from full rate to rest, or from rest to full
 * rate. The rate follows a smoothstep, so acceleration stays continuous.
 *
 * @param origin the trajectory's own time at the ramp's time zero
 * @param delay seconds at the first rate before it changes
 * @param length seconds that the change takes
 */
record Ramp(double origin, double delay, double length, boolean slows) {
  /** Points this close keep the controller's quintics within a microradian of the curve. */
  private static final double LONGEST_STEP = 0.01;

  private static final int LEAST_STEPS = 16;

  /** Points closer than this would turn rounding into jerk. */
  private static final double SHORTEST_STEP = 2e-4;

  private static final int BISECTIONS = 48;
  private static final double[] LOOKS = {0.5, 0.35, 0.2, 0.1, 0.65, 0.8};

  /** The trajectory's own time, at a time of the ramp. */
  double sourceTime(double time) {
    double u = share(time);
    double gained = length * u * u * u * (1 - u / 2) + Math.max(0, time - delay - length);
    return origin + (slows ? time - gained : gained);
  }

  /** The trajectory played through this ramp, until either comes to rest. */
  Trajectory apply(Trajectory source) {
    double[] times = sampleTimes(source);
    double[][] positions = new double[times.length][];
    double[][] velocities = new double[times.length][];
    double[][] accelerations = new double[times.length][];
    for (int i = 0; i < times.length; i++) {
      Trajectories.State state = state(source, times[i]);
      boolean isLast = i == times.length - 1;
      positions[i] = state.q();
      velocities[i] = isLast ? new double[state.q().length] : state.v();
      accelerations[i] = isLast ? velocities[i] : state.a();
    }
    return new Trajectory(times, positions, velocities, accelerations);
  }

  /** A quick look at a few accelerations, which spares most ramps the cost of a proof. */
  boolean looksFeasible(Robot robot, Trajectory source) {
    for (double share : LOOKS) {
      double[] acceleration = state(source, delay + share * length).a();
      for (int j = 0; j < acceleration.length; j++) {
        if (Math.abs(acceleration[j]) > robot.joints().get(j).maxAcceleration()) {
          return false;
        }
      }
    }
    return true;
  }

  private Trajectories.State state(Trajectory source, double time) {
    double u = share(time);
    double rise = u * u * (3 - 2 * u);
    double rate = slows ? 1 - rise : rise;
    double change = (slows ? -6 : 6) * u * (1 - u) / length;
    Trajectories.State state = Trajectories.state(source, sourceTime(time));
    for (int j = 0; j < state.q().length; j++) {
      state.a()[j] = state.a()[j] * rate * rate + state.v()[j] * change;
      state.v()[j] *= rate;
    }
    return state;
  }

  /** The source's own points, where its jerk jumps, and even steps through the change. */
  private double[] sampleTimes(Trajectory source) {
    double stop = delay + length;
    boolean stopsEarly = slows && sourceTime(stop) < source.duration();
    double end = stopsEarly ? stop : timeOf(source.duration());
    TreeSet<Double> times = new TreeSet<>(List.of(0.0));
    times.add(Trajectories.whole(Math.max(end, SHORTEST_STEP)));
    double reached = sourceTime(end);
    for (double knot : source.times()) {
      if (knot > origin && knot < reached) {
        addIfApart(times, timeOf(knot));
      }
    }
    int steps = Math.max(LEAST_STEPS, (int) Math.ceil(length / LONGEST_STEP));
    for (int step = 0; step <= steps; step++) {
      addIfApart(times, delay + length * step / steps);
    }
    return times.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static void addIfApart(TreeSet<Double> times, double time) {
    if (time < times.last() && times.subSet(time - SHORTEST_STEP, time + SHORTEST_STEP).isEmpty()) {
      times.add(Trajectories.whole(time));
    }
  }

  private double timeOf(double sourceTime) {
    double low = 0;
    double high = delay + length + (slows ? 0 : sourceTime - origin);
    for (int round = 0; round < BISECTIONS; round++) {
      double middle = (low + high) / 2;
      if (sourceTime(middle) < sourceTime) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private double share(double time) {
    return Math.clamp((time - delay) / length, 0, 1);
  }
}
