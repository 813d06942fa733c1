package dev.cover.internal.robot;

import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * How a rigid body's mass is spread, about the origin of some frame. In this form the inertias of
 * two bodies in one frame simply add.
 *
 * @param moments the mass in kg; its first moment x, y, z in kg m; and the inertia tensor's xx, xy,
 *     xz, yy, yz, zz in kg m². Never written after construction
 */
public record Inertia(double[] moments) {
  public static final int SIZE = 10;
  public static final Inertia NONE = new Inertia(new double[SIZE]);

  /** A mass at the frame's origin. */
  public static Inertia point(double mass) {
    return new Inertia(Arrays.copyOf(new double[] {mass}, SIZE));
  }

  public double mass() {
    return moments[0];
  }

  public Inertia plus(Inertia other) {
    double[] sum = new double[SIZE];
    Arrays.setAll(sum, i -> moments[i] + other.moments[i]);
    return new Inertia(sum);
  }

  /** The same body in frame A, if this is its inertia in frame B. */
  public Inertia in(AffineTransformMatrix3D X_AB) {
    double[] moved = new double[SIZE];
    write(X_AB.toArray(), 0, moved);
    return new Inertia(moved);
  }

  /** Writes the moments in frame A, given the pose of B at an offset in a buffer. */
  public void write(double[] X_AB, int at, double[] moved) {
    double[] m = moments;
    // The rows of the rotation are u, v and w, and the origin of B is p.
    double ux = X_AB[at];
    double uy = X_AB[at + 1];
    double uz = X_AB[at + 2];
    double px = X_AB[at + 3];
    double vx = X_AB[at + 4];
    double vy = X_AB[at + 5];
    double vz = X_AB[at + 6];
    double py = X_AB[at + 7];
    double wx = X_AB[at + 8];
    double wy = X_AB[at + 9];
    double wz = X_AB[at + 10];
    double pz = X_AB[at + 11];
    // The first moment, turned, and with half of what the move adds to it.
    double mass = m[0];
    double hx = ux * m[1] + uy * m[2] + uz * m[3] + 0.5 * mass * px;
    double hy = vx * m[1] + vy * m[2] + vz * m[3] + 0.5 * mass * py;
    double hz = wx * m[1] + wy * m[2] + wz * m[3] + 0.5 * mass * pz;
    // The turned tensor, and the parallel-axis theorem for an origin that is not the centre.
    double xx = tensorBetween(ux, uy, uz, ux, uy, uz) + 2 * (py * hy + pz * hz);
    double xy = tensorBetween(ux, uy, uz, vx, vy, vz) - px * hy - py * hx;
    double xz = tensorBetween(ux, uy, uz, wx, wy, wz) - px * hz - pz * hx;
    double yy = tensorBetween(vx, vy, vz, vx, vy, vz) + 2 * (px * hx + pz * hz);
    double yz = tensorBetween(vx, vy, vz, wx, wy, wz) - py * hz - pz * hy;
    double zz = tensorBetween(wx, wy, wz, wx, wy, wz) + 2 * (px * hx + py * hy);
    moved[0] = mass;
    moved[1] = hx + 0.5 * mass * px;
    moved[2] = hy + 0.5 * mass * py;
    moved[3] = hz + 0.5 * mass * pz;
    moved[4] = xx;
    moved[5] = xy;
    moved[6] = xz;
    moved[7] = yy;
    moved[8] = yz;
    moved[9] = zz;
  }

  /** The product aᵀ I b. */
  private double tensorBetween(double ax, double ay, double az, double bx, double by, double bz) {
    double[] m = moments;
    return bx * (m[4] * ax + m[5] * ay + m[6] * az)
        + by * (m[5] * ax + m[7] * ay + m[8] * az)
        + bz * (m[6] * ax + m[8] * ay + m[9] * az);
  }
}
