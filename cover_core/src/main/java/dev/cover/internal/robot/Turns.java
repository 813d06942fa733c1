package dev.cover.internal.robot;

/**
 * Whole turns of continuous joints. A driver may wrap such a joint's reading or count on, so the
 * same posture comes under many numbers. Other joints are never changed here.
 */
public final class Turns {
  public static final double ONE = 2 * Math.PI;

  /**
   * Proof: radians beyond which a difference is not unwound. Up to here, adding turns rounds by
   * under 1e-9 rad, which the margin for rounding pays for.
   */
  private static final double FARTHEST = 1e6;

  private Turns() {}

  /** The whole turns, in radians, that bring {@code position} nearest to {@code target}. */
  public static double towards(Joint joint, double position, double target) {
    double difference = target - position;
    return joint.isContinuous() && Math.abs(difference) < FARTHEST
        ? ONE * Math.rint(difference / ONE)
        : 0;
  }

  /** How far apart two positions are, the short way round. */
  public static double apart(Joint joint, double position, double other) {
    return Math.abs(position + towards(joint, position, other) - other);
  }

  /** The posture {@code q}, in the numbers that are nearest to {@code target}. */
  public static double[] near(Robot robot, double[] q, double[] target) {
    double[] turned = q.clone();
    for (int j = 0; j < q.length; j++) {
      turned[j] += towards(robot.joints().get(j), q[j], target[j]);
    }
    return turned;
  }

  /** Whether {@link #near} would leave {@code q} as it is. It allocates nothing. */
  public static boolean agree(Robot robot, double[] q, double[] target) {
    for (int j = 0; j < q.length; j++) {
      if (towards(robot.joints().get(j), q[j], target[j]) != 0) {
        return false;
      }
    }
    return true;
  }
}
