package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A stop along a running trajectory's own curve, within the limits, which the controller can
 * follow. It first repeats the running trajectory for a delay, so a controller that switches to it
 * in that time sees no step. Immutable.
 */
public final class Brake {
  /** Tuning: the seconds that are allowed for a brake to reach the controller. */
  public static final double DELIVERY_TIME = 0.04;

  /**
   * Tuning: how much of each limit a search may use. What is left pays for the peaks between its
   * samples; if the proof fails, the next is tried. Stored paths use 0.995.
   */
  private static final double[] LIMIT_FRACTIONS = {0.997, 0.98, 0.9, 0.7};

  /** Tuning: how many searches are made, for the limits and for tracking together. */
  private static final int MAX_ATTEMPTS = 10;

  /** Tuning: the lengths of smooth stop that are tried, in seconds, each longer by the growth. */
  private static final double MIN_SMOOTH_STOP = 0.2;

  private static final double GROWTH = 1.3;

  /** Tuning: in seconds. Ordinary brakes of an arm at full speed take less. */
  private static final double PROMPT_STOP = 0.9;

  private final Trajectory trajectory;
  private final TimeWarp warp;

  /** The seconds until it rests. */
  private final double stoppingTime;

  private final double predictedPlace;

  private Brake(Trajectory trajectory, TimeWarp warp, double stoppingTime, double predictedPlace) {
    this.predictedPlace = predictedPlace;
    this.stoppingTime = stoppingTime;
    this.trajectory = trajectory;
    this.warp = warp;
  }

  /**
   * The soonest stop that passes every check. There always is one, since the running trajectory
   * keeps the limits and ends at rest: where it already slows as hard as it may, the stop is its
   * own end.
   *
   * @param place seconds into the running trajectory; the brake's time zero
   * @param delay in seconds, above zero
   */
  public static Brake from(Plant plant, Timed motion, double place, double delay) {
    Trajectory running = motion.trajectory();
    double origin = Trajectories.whole(Math.clamp(place, 0, running.duration()));
    Optional<Brake> found =
        origin + delay < running.duration()
            ? soonest(plant, motion, RatePiece.steady(delay, origin, 1))
            : Optional.empty();
    return found.orElseGet(() -> toTheEnd(running, origin, delay));
  }

  /** A controller rejects a trajectory that is over when it arrives, so this outlasts the delay. */
  private static Brake toTheEnd(Trajectory running, double origin, double delay) {
    Trajectory rest = Trajectories.from(running, origin);
    RatePiece unchanged = RatePiece.steady(rest.duration() + delay, origin, 1);
    return new Brake(
        rest.duration() < delay ? Trajectories.withPause(rest, delay) : rest,
        new TimeWarp(List.of(unchanged)),
        rest.duration(),
        0);
  }

  /**
   * Where the running motion already uses most of the headroom, no prompt stop may fit in the rest.
   * Stopping matters more than headroom, so the brake may then use the whole clearance.
   */
  private static Optional<Brake> soonest(Plant plant, Timed running, RatePiece lead) {
    Optional<Brake> cautious = search(plant, running, lead, DriveLimits.CLEARANCE_FRACTION);
    double seconds =
        cautious
            .map(brake -> brake.stoppingTime)
            .orElse(running.trajectory().duration() - lead.place());
    return seconds <= PROMPT_STOP || plant.controller().isEmpty()
        ? cautious
        : search(plant, running, lead, 1)
            .filter(brake -> brake.stoppingTime < seconds)
            .or(() -> cautious);
  }

  private static Optional<Brake> search(
      Plant plant, Timed running, RatePiece lead, double clearanceFraction) {
    TrajectorySampler sampler = new TrajectorySampler(running.trajectory());
    DriveLimits drives =
        plant.dynamics().isPresent() ? new DriveLimits(plant, running, clearanceFraction) : null;
    int fraction = 0;
    for (int attempt = 0; attempt < MAX_ATTEMPTS && fraction < LIMIT_FRACTIONS.length; attempt++) {
      TimeWarp warp =
          BrakeSearch.run(plant.robot(), sampler, drives, lead, LIMIT_FRACTIONS[fraction]);
      if (drives == null || drives.isFollowedElseTighten(warp)) {
        Optional<Brake> brake = proved(plant, sampler, drives, warp);
        if (brake.isPresent()) {
          return brake;
        }
        fraction++;
      }
    }
    return firstSmoothStop(plant, sampler, drives, lead);
  }

  /**
   * For where no search passes. The longer such a stop is, the less it differs from the running
   * motion, which passes every check.
   */
  private static Optional<Brake> firstSmoothStop(
      Plant plant, TrajectorySampler sampler, @Nullable DriveLimits drives, RatePiece lead) {
    double left = sampler.source().duration() - lead.lastPlace();
    for (double length = MIN_SMOOTH_STOP; length / 2 < left; length *= GROWTH) {
      RatePiece slowing = lead.then(length / 2, -2 / length);
      TimeWarp warp = new TimeWarp(List.of(lead, slowing, slowing.then(length / 2, 0)));
      if (drives == null || drives.isFollowedElseTighten(warp)) {
        Optional<Brake> brake = proved(plant, sampler, drives, warp);
        if (brake.isPresent()) {
          return brake;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Brake> proved(
      Plant plant, TrajectorySampler sampler, @Nullable DriveLimits drives, TimeWarp warp) {
    return warp.apply(plant, sampler)
        .filter(warped -> LimitChecker.violation(plant.robot(), warped).isEmpty())
        .filter(warped -> drives == null || drives.areKeptBy(warped))
        .map(
            stop ->
                new Brake(
                    stop, warp, stop.duration(), drives == null ? 0 : drives.furthestPlace()));
  }

  public Trajectory trajectory() {
    return trajectory;
  }

  /** Where on the running trajectory it is after some seconds, or rests. */
  public double placeAt(double time) {
    return warp.placeAt(Math.min(time, stoppingTime));
  }

  /** Where on the running trajectory it comes to rest. */
  public double restingPlace() {
    return placeAt(stoppingTime);
  }

  /** How far the arm gets before it springs back to that, if it has a controller. */
  public double furthestPlace() {
    return Math.max(restingPlace(), predictedPlace);
  }
}
