package dev.cover.internal.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;

/**
 * A path that is proved to move the tool along a straight line, without turning it. It leads away
 * from a grasp or a release, and runs on a little, so that the corner after it can be rounded.
 *
 * @param path its first waypoint is at the object
 * @param metres the length that was asked for
 * @param widestBlend of a corner at its last waypoint, in the units of {@link BlendedPath#blends}
 * @param near the curves on which the hand may be near the object. They end just short of its
 *     length
 * @param far the rest of the path, which must keep every clearance
 * @param line null if it has no length, or swings one joint
 */
record Stretch(
    BlendedPath path,
    double metres,
    double widestBlend,
    List<Curve> near,
    Curve far,
    @Nullable Line line) {
  /**
   * What the tool follows.
   *
   * @param leg the metres between two waypoints
   */
  record Line(double[] X_WT, Vector3D direction, double leg) {}

  /** One of no length. */
  static Stretch none(Robot robot, double[] q) {
    BlendedPath still = new BlendedPath(robot, List.of(q), new double[1]);
    return new Stretch(still, 0, Double.POSITIVE_INFINITY, List.of(), Curve.point(q), null);
  }

  /** Whether a {@link RunUp} can follow it. */
  boolean canBeRun() {
    return line != null || metres == 0;
  }

  /** Empty if it is free, and otherwise what is in the way. */
  Optional<String> obstruction(CollisionChecker nearObject, CollisionChecker beyond) {
    if (!beyond.isFree(far)) {
      return Optional.of(beyond.obstruction());
    }
    for (Curve curve : near) {
      if (!nearObject.isFree(curve)) {
        return Optional.of(nearObject.obstruction());
      }
    }
    return Optional.empty();
  }
}
