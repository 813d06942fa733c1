package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Arm;
import java.util.Optional;

/**
 * Slows a motion where an arm's mass needs it: for its drives, and for its controller if it has
 * one. Any thread may use it.
 *
 * <p>A {@link RateProfile} keeps the deviation that would build up if each torque lasted. {@link
 * Tracking} then plays the result, and where the arm overshoots, the profile is allowed less and
 * made again. Whatever excess is left after a few rounds is taken out by slowing evenly. So the
 * work is at most a fixed number of passes along the motion.
 */
public final class Retimer {
  /**
   * Tuning: the share of each limit of torque and torque rate that a motion may use. The rest is
   * for a heavier arm, for peaks between samples, and for a brake.
   */
  public static final double LIMIT_FRACTION = 0.88;

  /**
   * Tuning: the share of the clearance that a motion's predicted deviation may use. A full
   * simulation has been seen to stray a sixth further than the prediction.
   */
  public static final double CLEARANCE_FRACTION = 0.8;

  /** Tuning: a motion that needs no more slowing than this is slowed evenly. */
  private static final double MIN_EVEN_SPEED = 0.96;

  /** Tuning: how often the profile is made. */
  private static final int MAX_ROUNDS = 8;

  /** Tuning: even slowing that mends a limit begins with this share, which then doubles. */
  private static final double FIRST_SLOWING = 0.004;

  private final Plant plant;

  public Retimer(Plant plant) {
    this.plant = plant;
  }

  /** For an arm with its load; {@link Arm#with} gives it another. */
  public Retimer(Arm arm) {
    this(Plant.of(arm));
  }

  /**
   * A motion on the same curve that also keeps the limits of torque and torque rate, and that the
   * controller can follow. {@link Feedforward#efforts} gives its efforts.
   *
   * @param trajectory from rest to rest, within the joints' other limits
   * @return empty if no speed is slow enough, because of a weight, or if an arm with known masses
   *     would take over ten minutes
   */
  public Optional<Trajectory> retime(Trajectory trajectory) {
    return retime(new Timed(trajectory)).map(Timed::trajectory);
  }

  /** The same, where the arm may stray as far as a corridor allows. */
  public Optional<Timed> retime(Timed motion) {
    if (plant.dynamics().isEmpty() || motion.trajectory().times().length < 2) {
      return Optional.of(motion);
    }
    TorqueCheck check = new TorqueCheck(plant.robot(), plant.dynamics().get());
    double speed = check.allowedSpeed(motion.trajectory(), LIMIT_FRACTION);
    if (speed == 0) {
      return Optional.empty();
    }
    if (speed >= MIN_EVEN_SPEED && plant.controller().isEmpty()) {
      return slowedWithinLimits(motion, speed);
    }
    return warp(motion, speed)
        .flatMap(warp -> motion.through(warp, plant))
        .flatMap(
            warped ->
                slowedWithinLimits(
                    warped, check.allowedSpeed(warped.trajectory(), LIMIT_FRACTION)));
  }

  /**
   * A retimed motion from its end to its start. The torques are the same backwards, but an arm
   * overshoots only the end that it arrives at, so with a controller it is timed again.
   */
  public Timed reversed(Timed retimed) {
    Timed back =
        new Timed(Trajectories.reversed(retimed.trajectory()), retimed.corridor().reversed());
    // Only a sag or a duration at the very limit leaves no timing, and slowing mends neither.
    return plant.controller().isPresent() ? retime(back).orElse(back) : back;
  }

  private Optional<TimeWarp> warp(Timed motion, double speedForDrives) {
    Stations stations = new Stations(plant, motion);
    if (stations.sagUse() > CLEARANCE_FRACTION) {
      return Optional.empty();
    }
    TimeWarp warp = TimeWarp.unchanged(motion.trajectory());
    if (speedForDrives >= MIN_EVEN_SPEED
        && new Tracking(stations, warp, 0).use() <= CLEARANCE_FRACTION) {
      return Optional.of(warp);
    }
    RateProfile profile = new RateProfile(stations, LIMIT_FRACTION);
    double[] allowances = stations.allowances(CLEARANCE_FRACTION);
    warp = profile.warp(allowances);
    for (int round = 1; round < MAX_ROUNDS; round++) {
      if (!(Tracking.durationOf(stations, warp) <= TorqueCheck.MAX_DURATION)) {
        return Optional.empty();
      }
      if (plant.controller().isEmpty()) {
        return Optional.of(warp);
      }
      Tracking tracking = new Tracking(stations, warp, 0);
      if (tracking.use() <= CLEARANCE_FRACTION) {
        return Optional.of(warp);
      }
      tracking.slow(profile, CLEARANCE_FRACTION);
      warp = profile.warp(allowances);
    }
    double speed = Tracking.allowedSpeed(stations, warp, 1, CLEARANCE_FRACTION);
    return speed > 0 ? Optional.of(warp.slowed(speed)) : Optional.empty();
  }

  /** Slows evenly to a speed, and further until the joints' other limits are proved. */
  private Optional<Timed> slowedWithinLimits(Timed motion, double most) {
    for (double less = 0; less < 1 && most > 0; less = Math.max(FIRST_SLOWING, 2 * less)) {
      Timed slowed = motion.slowed(most * (1 - less));
      if (LimitChecker.violation(plant.robot(), slowed.trajectory()).isEmpty()) {
        return Optional.of(slowed)
            .filter(found -> found.trajectory().duration() <= TorqueCheck.MAX_DURATION);
      }
    }
    return Optional.empty();
  }
}
