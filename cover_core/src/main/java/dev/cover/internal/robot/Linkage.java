package dev.cover.internal.robot;

import java.util.Map;

/**
 * How a robot's fingers move with their opening, which is the position of the joint that drives
 * them: in metres if that slides, and in radians if it turns. It may fall or rise as they close.
 *
 * @param least the range of the opening, with {@code most}
 * @param lever no point of a finger moves by more than so many metres for each unit of opening
 * @param followers the finger joints that mimic a driven one, by name
 */
public record Linkage(double least, double most, double lever, Map<String, Follower> followers) {
  /** For a robot without fingers, or a file that says nothing of them: they are taken to slide. */
  public static final Linkage PLAIN =
      new Linkage(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 1, Map.of());

  /**
   * Tuning: metres past the object that a position controller is sent, so that it squeezes and
   * stalls. It is more than that controller's default goal_tolerance of 0.01.
   */
  private static final double SQUEEZE = 0.015;

  /** A joint that stands at {@code multiplier * opening + offset}. */
  public record Follower(double multiplier, double offset) {}

  /** The nearest opening that the fingers can take. */
  public double clamp(double opening) {
    return Math.clamp(opening, least, most);
  }

  /** The opening that a finger joint's position shows. One that never moves shows its own. */
  public double opening(String joint, double position) {
    Follower follower = followers.get(joint);
    return follower == null || follower.multiplier() == 0
        ? position
        : (position - follower.offset()) / follower.multiplier();
  }

  /** A bound on how far the fingers are displaced between two positions of one of their joints. */
  public double metres(String joint, double one, double other) {
    return lever * Math.abs(opening(joint, one) - opening(joint, other));
  }

  /** The set point of a grasp, at which fingers that find no object end. */
  public double squeezed(double opened, double closed) {
    return clamp(closed + Math.signum(closed - opened) * SQUEEZE / lever);
  }
}
