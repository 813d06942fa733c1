package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Trajectories;
import org.jspecify.annotations.Nullable;

/**
 * The place of a controller that publishes no reference. The motion is stamped, so the clock says
 * where the controller should be. That counts as a sighting only while the joint states agree.
 */
final class InferredPlayback implements Playback {
  /** Tuning: seconds along the path within which the arm bears the clock out. */
  static final double AGREEMENT = 0.005;

  /** Tuning: radians by which an arm at rest may differ from its reference. */
  private static final double STEADY_ERROR = 0.01;

  private final Clocks clocks;
  private final ArmTracker arm;
  private final double duration;
  private long lastNow;
  private long lastTick;
  private double place;
  private double furthestArmPlace;
  private long lastAdvance;

  InferredPlayback(Clocks clocks, Command motion, ArmTracker arm) {
    this.clocks = clocks;
    this.arm = arm;
    duration = motion.trajectory().duration();
    lastNow = motion.stamp();
    place = -motion.leadIn();
    lastAdvance = clocks.steadyNow();
    lastTick = lastAdvance;
  }

  /** A clock that jumps back plays nothing backwards. */
  @Override
  public void update() {
    long now = clocks.rosNow();
    place += Trajectories.seconds(Math.max(0, now - lastNow));
    lastTick = now == lastNow ? lastTick : clocks.steadyNow();
    lastNow = now;
    if (arm.place() > furthestArmPlace) {
      furthestArmPlace = arm.place();
      lastAdvance = clocks.steadyNow();
    }
  }

  @Override
  public double place() {
    return Math.min(place, duration);
  }

  @Override
  public boolean isOver() {
    return place >= duration;
  }

  @Override
  public @Nullable Sighting sighting() {
    long stamp = arm.measured();
    if (stamp > lastNow) {
      return null;
    }
    double byClock = place - Trajectories.seconds(lastNow - stamp);
    // A reading grows old while the clock stands still, too.
    double age =
        Math.max(
            Trajectories.seconds(clocks.rosNow() - stamp),
            Trajectories.seconds(lastNow - stamp) + clocks.since(lastTick));
    boolean agrees = arm.place() > AGREEMENT && Math.abs(arm.place() - byClock) <= AGREEMENT;
    return new Sighting(stamp, agrees ? byClock : arm.place(), agrees ? 1 : 0, age);
  }

  @Override
  public double idleTime() {
    return clocks.since(lastAdvance);
  }

  @Override
  public boolean isAt(double[] q) {
    return arm.jointError(q) <= STEADY_ERROR;
  }

  /** Only the arm's deviation can show this. */
  @Override
  public void requireOnPath() {}

  /** Only the arm's lag can show this. */
  @Override
  public void requireProgress(double patience) {}
}
