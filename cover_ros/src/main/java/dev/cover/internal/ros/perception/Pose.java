package dev.cover.internal.ros.perception;

import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;

/** A position in metres and a quaternion, as a message gave them: they may be of no use. */
public record Pose(double x, double y, double z, double qx, double qy, double qz, double qw) {
  public static final Pose IDENTITY = new Pose(0, 0, 0, 0, 0, 0, 1);

  /** How far from unit length tf2 lets a quaternion be. */
  private static final double QUATERNION_SLACK = 0.01;

  private static Pose of(Vector3D position, QuaternionRotation rotation) {
    var q = rotation.getQuaternion();
    return new Pose(
        position.getX(), position.getY(), position.getZ(), q.getX(), q.getY(), q.getZ(), q.getW());
  }

  /** Whether it is finite and its quaternion is a rotation. The methods below need that. */
  public boolean isRigid() {
    double norm = Math.sqrt(qx * qx + qy * qy + qz * qz + qw * qw);
    return Double.isFinite(x + y + z) && Math.abs(norm - 1) <= QUATERNION_SLACK;
  }

  /** {@code X_AB.times(X_BC)} is {@code X_AC}. */
  public Pose times(Pose other) {
    QuaternionRotation rotation = rotation();
    return of(
        position().add(rotation.apply(other.position())), rotation.multiply(other.rotation()));
  }

  public Pose inverse() {
    QuaternionRotation back = rotation().inverse();
    return of(back.apply(position()).negate(), back);
  }

  /** The pose a share of the way to another. */
  Pose towards(Pose other, double fraction) {
    return of(
        position().lerp(other.position(), fraction),
        rotation().slerp(other.rotation()).apply(fraction));
  }

  private Vector3D position() {
    return Vector3D.of(x, y, z);
  }

  private QuaternionRotation rotation() {
    return QuaternionRotation.of(qw, qx, qy, qz);
  }
}
