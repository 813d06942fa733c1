package dev.cover.internal.ros.execution;

import static dev.cover.internal.ros.execution.Faults.NEVER;

import dev.cover.internal.audit.TrueSolid;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.scene.Movable;
import java.util.Locale;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** A movable object as it really is, and what the node has been told of it. */
final class Thing {
  final Movable kind;
  final TrueSolid shape;

  /** Where it stands; null while it is absent or in the hand. */
  Vector3D place;

  double yaw;

  /** When something other than the hand last moved it. */
  int movedAt = Integer.MIN_VALUE / 2;

  /** When the node first got a true report from after that. */
  int knownAt = NEVER;

  /** When the newest report that the node has got was measured, whatever it said. */
  int reportedAt = Integer.MIN_VALUE / 2;

  /** When the node last got one. */
  int heardAt = Integer.MIN_VALUE;

  /** The camera says nothing of it before this time. */
  int coveredUntil = Integer.MIN_VALUE;

  /** Whether the hand set it where it is. */
  boolean isSetDown;

  /** Whether it fell to where it is. */
  boolean hasFallen;

  /** Whether no state of the fingers had shown that fall when the hand went on to another thing. */
  boolean fellUnnoticed;

  Thing(Movable kind) {
    this.kind = kind;
    shape = TrueSolid.of(kind.shape());
  }

  /** Something other than the hand puts it somewhere, or takes it away. */
  void disturb(Vector3D to, int now) {
    place = to;
    movedAt = now;
    knownAt = NEVER;
    hasFallen = false;
    fellUnnoticed = false;
  }

  AffineTransformMatrix3D poseAt(Vector3D origin) {
    return Poses.fromXyzRpy(origin.getX(), origin.getY(), origin.getZ(), 0, 0, yaw);
  }

  TrueSolid solidAt(Vector3D origin) {
    return shape.at(poseAt(origin));
  }

  /** The height of its origin when it stands. */
  double restingHeight() {
    return kind.region().range(2).low();
  }

  @Override
  public String toString() {
    return kind.name() + (place == null ? "" : " at " + text(place));
  }

  static String text(Vector3D point) {
    return String.format(
        Locale.ROOT, "[%.4f, %.4f, %.4f]", point.getX(), point.getY(), point.getZ());
  }
}
