package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.Trajectory;
import java.util.Optional;

/** A trajectory, and the corridor within which its timing keeps the arm. */
public record Timed(Trajectory trajectory, Corridor corridor) {
  /** One that has only the clearance. */
  public Timed(Trajectory trajectory) {
    this(trajectory, Corridor.NONE);
  }

  /** The same curve at a share of the speed. */
  public Timed slowed(double speed) {
    return new Timed(Trajectories.slowed(trajectory, speed), corridor);
  }

  /** The corridor's widening at a time, in metres. */
  public double wideningAt(double time) {
    return corridor.at(trajectory.duration() > 0 ? time / trajectory.duration() : 0);
  }

  /** As {@link TimeWarp#apply}, for a warp that goes on to the end. */
  Optional<Timed> through(TimeWarp warp, Plant plant) {
    double duration = trajectory.duration();
    double warpedDuration = warp.timeOf(duration);
    return warp.apply(plant, new TrajectorySampler(trajectory))
        .map(
            warped ->
                new Timed(
                    warped,
                    corridor.from(
                        warp.placeAt(0) / duration,
                        place -> warp.timeOf(place * duration) / warpedDuration)));
  }
}
