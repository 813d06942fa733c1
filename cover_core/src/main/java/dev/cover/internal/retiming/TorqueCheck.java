package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.Robot;
import java.util.Arrays;

/**
 * Measures a trajectory against the limits of torque and torque rate. Both are sampled: on each
 * side of every point, where jerk jumps, and in between at most {@link #MAX_SPACING} apart. One
 * instance serves one thread.
 */
final class TorqueCheck {
  /** Tuning: in seconds. */
  static final double MAX_SPACING = 0.025;

  /** Tuning: the seconds over which a torque's rate is taken as a difference. */
  private static final double INSTANT = 1e-6;

  /** Tuning: below this speed a motion is of no use. */
  static final double MIN_SPEED = 0.01;

  /**
   * Nor is one that lasts longer than this, in seconds. Joint limits near zero would otherwise ask
   * for samples without end.
   */
  static final double MAX_DURATION = 600;

  private final InverseDynamics model;
  private final Drive[] drives;

  /** The torques at a sample, and an instant later. */
  private final double[] inertial;

  private final double[] weight;
  private final double[] laterInertial;
  private final double[] laterWeight;

  private final double[] laterPosition;
  private final double[] laterVelocity;
  private final double[] laterAcceleration;

  TorqueCheck(Robot robot, ArmDynamics dynamics) {
    model = new InverseDynamics(robot, dynamics);
    drives = dynamics.drives().toArray(Drive[]::new);
    inertial = new double[drives.length];
    weight = new double[drives.length];
    laterInertial = new double[drives.length];
    laterWeight = new double[drives.length];
    laterPosition = new double[drives.length];
    laterVelocity = new double[drives.length];
    laterAcceleration = new double[drives.length];
  }

  /**
   * The speed, up to 1, at which a trajectory keeps a share of each limit; zero if none does. At a
   * speed s the inertial torque is scaled by s² and its rate by s³, while the weight is not scaled
   * and its rate is scaled by s.
   */
  double allowedSpeed(Trajectory trajectory, double limitFraction) {
    TrajectorySampler sampler = new TrajectorySampler(trajectory);
    double[] times = trajectory.times();
    double speed = trajectory.duration() <= MAX_DURATION ? 1 : 0;
    for (int segment = 0; segment < times.length && speed > 0; segment++) {
      double span = segment + 1 < times.length ? times[segment + 1] - times[segment] : 0;
      int steps = Math.max(1, (int) Math.ceil(span / MAX_SPACING));
      for (int step = 0; step < steps; step++) {
        sampler.read(segment, times[segment] + span * step / steps);
        place(sampler);
        speed = lowered(speed, sampler, limitFraction);
        if (step == 0 && segment > 0) {
          sampler.read(segment - 1, times[segment]);
          speed = lowered(speed, sampler, limitFraction);
        }
      }
    }
    return speed;
  }

  /** Works out all that does not depend on the jerk, and leaves the model an instant later. */
  private void place(TrajectorySampler state) {
    Arrays.fill(weight, 0);
    Arrays.fill(laterWeight, 0);
    model.place(state.position);
    model.inertialTorques(state.velocity, state.acceleration, inertial);
    model.addWeight(weight);
    advance(state.position, state.velocity, laterPosition);
    advance(state.velocity, state.acceleration, laterVelocity);
    model.place(laterPosition);
    model.addWeight(laterWeight);
  }

  private double lowered(double from, TrajectorySampler state, double limitFraction) {
    advance(state.acceleration, state.jerk, laterAcceleration);
    model.inertialTorques(laterVelocity, laterAcceleration, laterInertial);
    double speed = from;
    for (int j = 0; j < drives.length; j++) {
      double maxTorque = limitFraction * drives[j].maxTorque();
      if (!(Math.abs(weight[j]) < maxTorque)) {
        return 0;
      }
      double room = maxTorque - Math.signum(inertial[j]) * weight[j];
      speed = Math.min(speed, Math.sqrt(room / Math.abs(inertial[j])));
      double cubic = (laterInertial[j] - inertial[j]) / INSTANT;
      double linear = (laterWeight[j] - weight[j]) / INSTANT;
      double maxRate = limitFraction * drives[j].maxTorqueRate();
      while (speed >= MIN_SPEED && Math.abs(speed * (cubic * speed * speed + linear)) > maxRate) {
        speed *= 0.995;
      }
    }
    return speed >= MIN_SPEED ? speed : 0;
  }

  private static void advance(double[] value, double[] rate, double[] later) {
    for (int j = 0; j < later.length; j++) {
      later[j] = value[j] + INSTANT * rate[j];
    }
  }
}
