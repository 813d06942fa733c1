package dev.cover.internal.motion;

import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Robot;

/**
 * The jerk that an arm's limits of torque rate leave it. Most of a torque's rate is the inertia
 * times the jerk, and a longer ramp of acceleration mends that far more cheaply than slowing does.
 * It is only an estimate, since {@code retiming} checks the real torques afterwards.
 */
@FunctionalInterface
public interface JerkLimit {
  JerkLimit NONE = (_, _) -> Double.POSITIVE_INFINITY;

  /** Tuning: the share of each limit that goes to jerk; velocity and weight need some too. */
  double RATE_FRACTION = 0.76;

  /** The greatest multiple of a direction that the joints' jerk may be, at a configuration. */
  double along(double[] q, double[] direction);

  /** It serves one thread, and limits nothing if the arm's masses are unknown. */
  static JerkLimit of(Arm arm) {
    return arm.dynamics().map(known -> of(arm.robot(), known)).orElse(NONE);
  }

  private static JerkLimit of(Robot robot, ArmDynamics dynamics) {
    InverseDynamics model = new InverseDynamics(robot, dynamics);
    double[] rest = new double[robot.joints().size()];
    double[] rates = new double[rest.length];
    return (q, direction) -> {
      model.place(q);
      model.inertialTorques(rest, direction, rates);
      double most = Double.POSITIVE_INFINITY;
      for (int j = 0; j < rates.length; j++) {
        most = Math.min(most, dynamics.drives().get(j).maxTorqueRate() / Math.abs(rates[j]));
      }
      return RATE_FRACTION * most;
    };
  }
}
