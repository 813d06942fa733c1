package dev.cover.internal.robot;

/**
 * A commanded joint. Limits are finite, in radians (metres if it slides) and seconds.
 *
 * @param isContinuous whether it turns without end. Its range then only bounds what is searched,
 *     and positions that are whole turns apart are the same
 */
public record Joint(
    String name,
    double lower,
    double upper,
    double maxVelocity,
    double maxAcceleration,
    double maxJerk,
    boolean isContinuous) {

  /** A joint with stops. */
  public Joint(
      String name,
      double lower,
      double upper,
      double maxVelocity,
      double maxAcceleration,
      double maxJerk) {
    this(name, lower, upper, maxVelocity, maxAcceleration, maxJerk, false);
  }
}
