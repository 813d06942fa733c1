package dev.cover.internal.scene;

import dev.cover.internal.robot.Arm;
import java.util.List;
import java.util.Optional;

/**
 * A motion from any of some poses to any of some others.
 *
 * @param fixed the fixed bodies that are there during this task
 * @param maxTilt the most that a held object's z axis may lean from the base's, in radians
 * @param pickAndPlace what the arm fetches on its way, if anything; {@code arm} is then
 *     empty-handed
 */
public record Task(
    String name,
    List<NamedPose> from,
    List<NamedPose> to,
    Arm arm,
    List<FixedBody> fixed,
    double maxTilt,
    Optional<PickAndPlace> pickAndPlace) {
  /** A {@link #maxTilt} that allows everything. */
  public static final double ANY_TILT = Math.PI;

  /** A plain motion, with no limit on tilt. */
  public Task(
      String name, List<NamedPose> from, List<NamedPose> to, Arm arm, List<FixedBody> fixed) {
    this(name, from, to, arm, fixed, ANY_TILT, Optional.empty());
  }
}
