package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Optional;

/** Ways to set off from rest: along a path from its middle, and towards its beginning. */
public final class Ramps {
  /** Tuning: the lengths of ramp that are tried, in seconds, each longer by the growth. */
  private static final double SHORTEST_START = 0.2;

  private static final double LONGEST_START = 30;
  private static final double GROWTH = 1.2;

  /** The quintic from rest to rest peaks at these multiples of d/T, d/T^2 and d/T^3. */
  private static final double PEAK_VELOCITY = 1.875;

  private static final double PEAK_ACCELERATION = 5.78;
  private static final double PEAK_JERK = 60;

  private Ramps() {}

  /** The rest of a trajectory from a time on it: from rest, within the limits, and followable. */
  public static Optional<Timed> resume(Plant plant, Timed motion, double time) {
    Trajectory trajectory = motion.trajectory();
    if (time <= 0) {
      return Optional.of(motion);
    }
    if (time >= trajectory.duration()) {
      return Optional.of(
          new Timed(
              Trajectories.resting(Trajectories.position(trajectory, time)),
              motion.corridor().from(1, place -> place)));
    }
    for (double length = SHORTEST_START; length < LONGEST_START; length *= GROWTH) {
      // The slope rises and falls linearly, which takes the rate from 0 to 1.
      RatePiece rising = new RatePiece(length / 2, time, 0, 0, 2 / length);
      RatePiece falling = rising.then(length / 2, 0);
      RatePiece onwards = RatePiece.steady(trajectory.duration(), falling.lastPlace(), 1);
      Optional<Timed> rest =
          motion
              .through(new TimeWarp(List.of(rising, falling, onwards)), plant)
              .filter(
                  warped -> LimitChecker.violation(plant.robot(), warped.trajectory()).isEmpty());
      if (rest.isPresent()) {
        return rest.flatMap(new Retimer(plant)::retime);
      }
    }
    return Optional.empty();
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
    return Trajectories.whole(2 * longest / speed);
  }
}
