package dev.cover.internal.retiming;

import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Robot;
import java.util.List;

/**
 * A stop along a running trajectory's own curve, proved within the limits. It first repeats the
 * running trajectory for a delay, so a controller that switches to it in that time sees no step.
 * Immutable.
 */
public final class Brake {
  /** Tuning: the seconds that are allowed for a brake to reach the controller. */
  public static final double DELIVERY_TIME = 0.04;

  /**
   * Tuning: how much of each limit a search may use. What is left pays for the peaks between its
   * samples; if the proof fails, the next is tried. Stored paths use 0.995.
   */
  private static final double[] LIMIT_FRACTIONS = {0.997, 0.98, 0.9, 0.7};

  private final Trajectory trajectory;
  private final TimeWarp warp;

  private Brake(Trajectory trajectory, TimeWarp warp) {
    this.trajectory = trajectory;
    this.warp = warp;
  }

  /**
   * The soonest stop that we can prove. There always is one, since the running trajectory keeps the
   * limits and ends at rest: where it already slows as hard as it may, the stop is its own end.
   *
   * @param place seconds into the running trajectory; the brake's time zero
   * @param delay in seconds, above zero
   */
  public static Brake from(Robot robot, Trajectory running, double place, double delay) {
    double origin = Trajectories.whole(Math.clamp(place, 0, running.duration()));
    if (origin + delay < running.duration()) {
      TrajectorySampler sampler = new TrajectorySampler(running);
      for (double fraction : LIMIT_FRACTIONS) {
        TimeWarp warp =
            BrakeSearch.run(robot, sampler, RatePiece.steady(delay, origin, 1), fraction);
        Trajectory stop = warp.apply(sampler);
        if (LimitChecker.violation(robot, stop).isEmpty()) {
          return new Brake(stop, warp);
        }
      }
    }
    RatePiece toTheEnd = RatePiece.steady(running.duration() - origin + delay, origin, 1);
    return new Brake(Trajectories.from(running, origin), new TimeWarp(List.of(toTheEnd)));
  }

  public Trajectory trajectory() {
    return trajectory;
  }

  /** Where on the running trajectory it is after some seconds, or rests. */
  public double placeAt(double time) {
    return warp.placeAt(Math.min(time, trajectory.duration()));
  }

  /** Where on the running trajectory it comes to rest. */
  public double restingPlace() {
    return placeAt(trajectory.duration());
  }
}
