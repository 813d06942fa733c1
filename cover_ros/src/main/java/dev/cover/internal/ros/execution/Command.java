package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Feedforward;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.Arm;
import java.util.List;

/**
 * A trajectory as it goes to the controller.
 *
 * @param stamp when it begins, in nanoseconds on the controller's clock; zero for when it arrives
 * @param leadIn seconds from then to the first point, in which the controller glides to it from the
 *     position that it measures
 * @param efforts by point, then joint; no rows unless the controller takes them
 */
public record Command(
    List<String> jointNames, Trajectory trajectory, long stamp, double leadIn, double[][] efforts) {
  /** Three years: the glide of a hold covers ten nanoradians a second for each radian. */
  private static final double HOLD_LEAD_IN = 1e8;

  /** Tuning: seconds in which an anchor takes away the torque that a hold kept. */
  static final double ANCHOR_LEAD_IN = 0.15;

  /** A command with no efforts. */
  public Command(List<String> jointNames, Trajectory trajectory, long stamp, double leadIn) {
    this(jointNames, trajectory, stamp, leadIn, new double[0][]);
  }

  /**
   * The same with the efforts that an arm's controller takes. A lead-in glides to those of the
   * first point, and an anchor to the load's weight. A hold never gets anywhere, so it has none,
   * and no controller can reject it for them.
   */
  public Command withEffortsFor(Arm arm) {
    return leadIn == HOLD_LEAD_IN
        ? this
        : new Command(jointNames, trajectory, stamp, leadIn, Feedforward.efforts(arm, trajectory));
  }

  /**
   * Holds the arm where the controller measures it when the command arrives. It is a glide that is
   * too slow to go anywhere, so it makes no jump even if {@code q} is stale or false.
   *
   * @param q where the arm is thought to be
   */
  static Command hold(List<String> jointNames, double[] q) {
    return new Command(jointNames, Trajectories.resting(q), 0, HOLD_LEAD_IN);
  }

  /**
   * Ends a hold, by a short glide to where the controller was seen to hold. It is stamped, so one
   * that comes late is rejected.
   */
  static Command anchor(List<String> jointNames, double[] reference, long stamp) {
    return new Command(jointNames, Trajectories.resting(reference), stamp, ANCHOR_LEAD_IN);
  }

  /**
   * Whether it is a hold or an anchor. These must be sent with no velocities, or their glide would
   * keep the arm's own.
   */
  public boolean isHold() {
    return leadIn == HOLD_LEAD_IN || leadIn == ANCHOR_LEAD_IN;
  }

  Command stamped(long time) {
    return new Command(jointNames, trajectory, time, leadIn, efforts);
  }
}
