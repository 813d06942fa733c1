package dev.cover.internal.robot;

import java.util.random.RandomGenerator;

/** Small operations on configurations. */
public final class JointSpace {
  /**
   * Tuning: configurations that we choose keep this fraction of a joint's range from each of its
   * stops.
   */
  private static final double INSET = 0.002;

  private JointSpace() {}

  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return Math.sqrt(sum);
  }

  /** The greatest difference of any one joint. */
  public static double maxDifference(double[] a, double[] b) {
    double max = 0;
    for (int j = 0; j < a.length; j++) {
      max = Math.max(max, Math.abs(a[j] - b[j]));
    }
    return max;
  }

  /** The configuration a fraction of the way from a to b. */
  public static double[] between(double[] a, double[] b, double fraction) {
    double[] q = new double[a.length];
    for (int j = 0; j < a.length; j++) {
      q[j] = a[j] + fraction * (b[j] - a[j]);
    }
    return q;
  }

  /** The time from a to b at top speed, in seconds. */
  public static double cruiseTime(Robot robot, double[] a, double[] b) {
    double time = 0;
    for (int j = 0; j < a.length; j++) {
      time = Math.max(time, Math.abs(b[j] - a[j]) / robot.joints().get(j).maxVelocity());
    }
    return time;
  }

  public static double[] sample(Robot robot, RandomGenerator random) {
    double[] q = new double[robot.joints().size()];
    for (int j = 0; j < q.length; j++) {
      Joint joint = robot.joints().get(j);
      q[j] = inset(joint, joint.lower() + random.nextDouble() * (joint.upper() - joint.lower()));
    }
    return q;
  }

  /** The nearest position that keeps a little way from the joint's stops. */
  public static double inset(Joint joint, double position) {
    double inset = INSET * (joint.upper() - joint.lower());
    return Math.clamp(position, joint.lower() + inset, joint.upper() - inset);
  }
}
