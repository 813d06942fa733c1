package dev.cover.ros.timing;

import dev.cover.internal.motion.Limits;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Stops and starts in mid-path. Each result stays on the path and is proved within the limits. */
public final class Ramps {
  private static final double SHORTEST_BRAKE = 0.02;
  private static final double LONGEST_BRAKE = 2;
  private static final double SHORTEST_START = 0.2;
  private static final double LONGEST_START = 30;
  private static final double GROWTH = 1.2;

  /** At a limit there is no room to brake, so a stop may have to begin a little further on. */
  private static final double[] EXTRA_DELAYS = {0, 0.02, 0.05, 0.1, 0.2, 0.4};

  /** The quintic from rest to rest peaks at these multiples of d/T, d/T^2 and d/T^3. */
  private static final double PEAK_VELOCITY = 1.875;

  private static final double PEAK_ACCELERATION = 5.78;
  private static final double PEAK_JERK = 60;
  private static final double SHORTEST_LEAD_IN = 0.25;

  private Ramps() {}

  /**
   * The stop that ends soonest along the path. It repeats the running trajectory for a delay, so a
   * controller that switches to it during that time sees no step.
   *
   * @param time where the controller is on the running trajectory; the result's time zero
   * @return empty if no stop comes before the trajectory's own end
   */
  public static Optional<Trajectory> brake(
      Robot robot, Trajectory running, double time, double delay) {
    List<Ramp> ramps = new ArrayList<>();
    for (double extra : EXTRA_DELAYS) {
      for (double length = SHORTEST_BRAKE; length < LONGEST_BRAKE; length *= GROWTH) {
        if (time + delay + extra + length / 2 < running.duration()) {
          ramps.add(new Ramp(time, delay + extra, length, true));
        }
      }
    }
    ramps.sort(Comparator.comparingDouble(ramp -> ramp.delay() + ramp.length() / 2));
    return firstWithinLimits(robot, running, ramps);
  }

  /** The rest of a trajectory from a time on it, beginning at rest. */
  public static Optional<Trajectory> resume(Robot robot, Trajectory trajectory, double time) {
    if (time <= 0) {
      return Optional.of(trajectory);
    }
    if (time >= trajectory.duration()) {
      return Optional.of(Trajectories.resting(Trajectories.position(trajectory, time)));
    }
    List<Ramp> ramps = new ArrayList<>();
    for (double length = SHORTEST_START; length < LONGEST_START; length *= GROWTH) {
      ramps.add(new Ramp(time, 0, length, false));
    }
    return firstWithinLimits(robot, trajectory, ramps);
  }

  /** Seconds for the controller to glide between two configurations, at half of a given speed. */
  public static double leadIn(Robot robot, double[] from, double[] to, double speed) {
    double longest = 0;
    for (int j = 0; j < from.length; j++) {
      Joint joint = robot.joints().get(j);
      double distance = Math.abs(to[j] - from[j]);
      longest = Math.max(longest, PEAK_VELOCITY * distance / joint.maxVelocity());
      longest =
          Math.max(longest, Math.sqrt(PEAK_ACCELERATION * distance / joint.maxAcceleration()));
      longest = Math.max(longest, Math.cbrt(PEAK_JERK * distance / joint.maxJerk()));
    }
    return Trajectories.whole(Math.max(SHORTEST_LEAD_IN, 2 * longest / speed));
  }

  private static Optional<Trajectory> firstWithinLimits(
      Robot robot, Trajectory source, List<Ramp> ramps) {
    for (Ramp ramp : ramps) {
      if (ramp.looksFeasible(robot, source)) {
        Trajectory ramped = ramp.apply(source);
        if (Limits.violation(robot, ramped).isEmpty()) {
          return Optional.of(ramped);
        }
      }
    }
    return Optional.empty();
  }
}
