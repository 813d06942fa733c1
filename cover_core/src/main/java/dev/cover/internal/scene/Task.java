package dev.cover.internal.scene;

import dev.cover.internal.robot.Arm;
import java.util.List;
import java.util.Optional;

/**
 * A motion from any of some poses to any of some others.
 *
 * @param fixed the fixed bodies that are there during this task
 * @param maxTilt the most that a held object's z axis may lean from the base's, in radians
 * @param moves what the arm picks and places on its way, each for another class of object. If there
 *     is any, {@code arm} is empty-handed
 * @param isJob whether it moves every object that it can, and not just one
 */
public record Task(
    String name,
    List<NamedPose> from,
    List<NamedPose> to,
    Arm arm,
    List<FixedBody> fixed,
    double maxTilt,
    List<PickAndPlace> moves,
    boolean isJob) {
  /** A {@link #maxTilt} that allows everything. */
  public static final double ANY_TILT = Math.PI;

  /** A plain motion, with no limit on tilt. */
  public Task(
      String name, List<NamedPose> from, List<NamedPose> to, Arm arm, List<FixedBody> fixed) {
    this(name, from, to, arm, fixed, ANY_TILT, List.of(), false);
  }

  public boolean picks() {
    return !moves.isEmpty();
  }

  /** Whether it depends on the question which objects are picked. If not, it is always the one. */
  public boolean choosesObjects() {
    return isJob || moves.stream().anyMatch(move -> move.count() > 0 || move.picksFromSpots());
  }

  /** The move that is for an object, by its number in the scene. */
  public Optional<PickAndPlace> moveOf(int number) {
    return moves.stream().filter(move -> move.isFor(number)).findFirst();
  }
}
