package dev.cover.internal.geometry;

import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Makes rigid transforms from the forms in which users give them. */
public final class Poses {
  public static final AffineTransformMatrix3D IDENTITY = AffineTransformMatrix3D.identity();

  private Poses() {}

  /** URDF's convention: roll about x, then pitch about y, then yaw about z, all fixed axes. */
  public static AffineTransformMatrix3D fromXyzRpy(
      double x, double y, double z, double roll, double pitch, double yaw) {
    double cr = StrictMath.cos(roll);
    double sr = StrictMath.sin(roll);
    double cp = StrictMath.cos(pitch);
    double sp = StrictMath.sin(pitch);
    double cy = StrictMath.cos(yaw);
    double sy = StrictMath.sin(yaw);
    return AffineTransformMatrix3D.of(
        cy * cp,
        cy * sp * sr - sy * cr,
        cy * sp * cr + sy * sr,
        x,
        sy * cp,
        sy * sp * sr + cy * cr,
        sy * sp * cr - cy * sr,
        y,
        -sp,
        cp * sr,
        cp * cr,
        z);
  }

  /** The pose of an upright obstacle given as x, y, z, yaw. */
  public static AffineTransformMatrix3D upright(double[] xyzYaw) {
    return fromXyzRpy(xyzYaw[0], xyzYaw[1], xyzYaw[2], 0, 0, xyzYaw[3]);
  }
}
