package dev.cover.internal.retiming;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Arm;
import java.util.Optional;

/** Slows a motion as far as an arm's mass needs. One instance serves one thread. */
public final class Retimer {
  /** Tuning: the share of each limit of torque and torque rate that a motion may use. */
  private static final double LIMIT_FRACTION = 0.88;

  private final Arm arm;

  /** For an arm with its load; {@link Arm#with} gives it another. */
  public Retimer(Arm arm) {
    this.arm = arm;
  }

  /**
   * A motion on the same curve that also keeps the limits of torque and torque rate. {@link
   * Feedforward#efforts} gives its efforts.
   *
   * @param trajectory from rest to rest, within the joints' other limits
   * @return empty if no speed is slow enough, because of a weight
   */
  public Optional<Trajectory> retime(Trajectory trajectory) {
    double speed =
        arm.dynamics()
            .map(known -> new TorqueCheck(arm.robot(), known))
            .map(check -> check.allowedSpeed(trajectory, LIMIT_FRACTION))
            .orElse(1.0);
    return speed > 0 ? Optional.of(Trajectories.slowed(trajectory, speed)) : Optional.empty();
  }
}
