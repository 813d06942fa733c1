package dev.cover.internal.ros.execution;

import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.retiming.Brake;
import dev.cover.internal.retiming.Timed;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.ros.execution.Controller.Route;
import dev.cover.internal.ros.execution.Playback.Sighting;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A stop along the path: sends the brake, and sees whether the controller takes it up. */
final class Braking {
  /** Tuning: how often a brake is made again because making it used up its delivery time. */
  private static final int MAX_ATTEMPTS = 3;

  /** Tuning: a controller that plays more slowly is as good as paused, and a hold is as gentle. */
  private static final double MIN_RATE = 0.05;

  /** Seconds along the path by which a sighting must be past the brake to contradict it. */
  private static final double OVERRUN = 1.2 * InferredPlayback.AGREEMENT;

  private final Playback playback;
  private final Clocks clocks;
  private final Brake brake;
  private final Sighting origin;
  private final @Nullable ControllerGoal goal;
  private final long sent;
  private boolean wasSeenSlowing;
  private boolean wasSeenOffTheBrake;

  private Braking(
      Playback playback,
      Clocks clocks,
      Brake brake,
      Sighting origin,
      @Nullable ControllerGoal goal) {
    this.playback = playback;
    this.clocks = clocks;
    this.brake = brake;
    this.origin = origin;
    this.goal = goal;
    sent = clocks.steadyNow();
  }

  /**
   * Sends a brake from the newest sighting.
   *
   * @param timeout the real seconds in which a brake must take effect
   * @return empty if the controller is not known to be playing the motion, so that a brake could
   *     make the reference jump
   */
  static Optional<Braking> begin(
      Plant plant,
      Timed motion,
      Playback playback,
      ControllerLink link,
      Clocks clocks,
      double timeout) {
    double spent = 0;
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      Sighting origin = playback.sighting();
      if (origin == null || origin.rate() < MIN_RATE || origin.age() > timeout / 2) {
        return Optional.empty();
      }
      // A controller enters a stamped trajectory by its clock, whatever its speed scaling. So the
      // brake must repeat the motion at the rate at which that is being played.
      double rate = origin.rate();
      Timed playing = motion.slowed(rate);
      long began = clocks.steadyNow();
      double delay = origin.age() + spent + Brake.DELIVERY_TIME;
      Brake brake = Brake.from(plant, playing, origin.place() / rate, delay);
      double took = clocks.since(began);
      if (took <= spent + Brake.DELIVERY_TIME / 2) {
        Command command =
            new Command(link.jointNames(), brake.trajectory(), origin.stamp(), 0)
                .withEffortsFor(link.arm());
        ControllerGoal goal = link.sendBrake(routeFor(playback, link), command);
        return Optional.of(new Braking(playback, clocks, brake, origin, goal));
      }
      spent = took;
    }
    return Optional.empty();
  }

  /**
   * The topic, where the reference will show the effect. A goal that is lost is sent again by the
   * middleware, perhaps seconds later, and a late brake is a jump.
   */
  private static Route routeFor(Playback playback, ControllerLink link) {
    return playback instanceof ObservedPlayback && link.isReachable(Route.TOPIC)
        ? Route.TOPIC
        : link.route();
  }

  /** Where the reference will come to rest. */
  double[] target() {
    return Trajectories.position(brake.trajectory(), Double.MAX_VALUE);
  }

  /** The same as a place on the motion. */
  double restingPlace() {
    return origin.rate() * brake.restingPlace();
  }

  /** The same for the arm, which overshoots. */
  double furthestPlace() {
    return origin.rate() * brake.furthestPlace();
  }

  /** Seconds until then. */
  double remaining() {
    return Math.max(0, brake.trajectory().duration() - origin.age() - clocks.since(sent));
  }

  /**
   * Whether the reference has been seen at rest at the target. The sighting must be late enough
   * that a controller which never got the brake would have been seen to pass it.
   */
  boolean isDone() {
    Sighting seen = playback.sighting();
    return seen != null
        && timeOf(seen) >= brake.trajectory().duration() + 2 * OVERRUN
        && !isPast(seen)
        && playback.isAt(target());
  }

  /**
   * Whether a reference that {@link #isDone} is known to have played the brake. One that never got
   * it may have been paused at the target, and an arm may have halted there or be passing it.
   */
  boolean isConfirmed() {
    return playback instanceof ObservedPlayback
        && ((wasSeenSlowing && !wasSeenOffTheBrake) || playback.isOver());
  }

  /** Whether the controller has for so many real seconds been silent, or short of the target. */
  boolean hasStalled(double timeout) {
    return playback.idleTime() > timeout && clocks.since(sent) > timeout;
  }

  /** Throws if the controller refused the brake, or has had its time and still plays on. */
  void requireTakenUp(double timeout) throws RefusedException {
    if (goal != null && !goal.failure().isEmpty()) {
      throw new RefusedException(ResultCode.CONTROLLER_FAILED, goal.failure());
    }
    playback.requireOnPath();
    Sighting seen = playback.sighting();
    wasSeenSlowing |= seen != null && isSlowing(seen);
    wasSeenOffTheBrake |= seen != null && Math.abs(leadOverBrake(seen)) > OVERRUN;
    if (seen != null && isPast(seen) && clocks.since(sent) >= timeout) {
      throw RefusedException.of(
          ResultCode.CONTROLLER_FAILED,
          "the controller did not take up the brake within the brake_timeout of %.3f s",
          timeout);
    }
  }

  private boolean isSlowing(Sighting seen) {
    double unbraked = origin.place() + origin.rate() * timeOf(seen);
    return seen.place() < unbraked - OVERRUN && !playback.isAt(target());
  }

  private boolean isPast(Sighting seen) {
    return leadOverBrake(seen) > OVERRUN;
  }

  private double leadOverBrake(Sighting seen) {
    return seen.place() - origin.rate() * brake.placeAt(timeOf(seen));
  }

  private double timeOf(Sighting seen) {
    return Trajectories.seconds(seen.stamp() - origin.stamp());
  }
}
