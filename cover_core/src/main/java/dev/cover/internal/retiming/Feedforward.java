package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.PdController;
import java.util.Arrays;

/**
 * The efforts that go with a trajectory: inverse dynamics with the load, less the weight of the arm
 * alone. They follow from each point's own state, so they are worked out last, once the trajectory
 * has been slowed, reversed or braked. The load's weight is then never scaled.
 */
public final class Feedforward {
  /** Tuning: the seconds between points at which a controller's linear interpolation is near. */
  static final double MAX_SPACING = 0.02;

  private Feedforward() {}

  /** Whether the arm's controller takes efforts. */
  public static boolean isOn(Arm arm) {
    return arm.controller().filter(PdController::feedforward).isPresent();
  }

  /** The part of each effort that bears the load's weight. */
  public static double[][] loadWeights(Arm arm, Trajectory trajectory) {
    double[][] rest = new double[trajectory.times().length][];
    Arrays.fill(rest, new double[arm.robot().joints().size()]);
    return efforts(arm, new Trajectory(trajectory.times(), trajectory.positions(), rest, rest));
  }

  /** By point, then joint, in Nm. There are no rows unless {@link #isOn}. */
  public static double[][] efforts(Arm arm, Trajectory trajectory) {
    if (!isOn(arm)) {
      return new double[0][];
    }
    InverseDynamics model = new InverseDynamics(arm.robot(), arm.dynamics().orElseThrow());
    double[][] efforts = new double[trajectory.times().length][arm.robot().joints().size()];
    for (int i = 0; i < efforts.length; i++) {
      model.place(trajectory.positions()[i]);
      model.inertialTorques(trajectory.velocities()[i], trajectory.accelerations()[i], efforts[i]);
      model.addLoadWeight(efforts[i]);
    }
    return efforts;
  }
}
