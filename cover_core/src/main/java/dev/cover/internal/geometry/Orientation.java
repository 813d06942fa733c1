package dev.cover.internal.geometry;

import java.math.BigDecimal;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Which side of a plane a point is on, with a sign that rounding never changes. */
final class Orientation {
  /**
   * Proof: above the rounding error of the determinant, relative to the sum of its terms' sizes.
   * Each term is rounded at most eight times, by 1.11e-16 each.
   */
  private static final double ERROR = 1e-15;

  private Orientation() {}

  /** Six times the volume of abcd, positive if abc runs anticlockwise as seen from d. */
  static double of(Vector3D a, Vector3D b, Vector3D c, Vector3D d) {
    double ux = b.getX() - a.getX();
    double uy = b.getY() - a.getY();
    double uz = b.getZ() - a.getZ();
    double vx = c.getX() - a.getX();
    double vy = c.getY() - a.getY();
    double vz = c.getZ() - a.getZ();
    double wx = d.getX() - a.getX();
    double wy = d.getY() - a.getY();
    double wz = d.getZ() - a.getZ();
    double volume = wx * (uy * vz - uz * vy) + wy * (uz * vx - ux * vz) + wz * (ux * vy - uy * vx);
    double size =
        Math.abs(wx) * (Math.abs(uy * vz) + Math.abs(uz * vy))
            + Math.abs(wy) * (Math.abs(uz * vx) + Math.abs(ux * vz))
            + Math.abs(wz) * (Math.abs(ux * vy) + Math.abs(uy * vx));
    return Math.abs(volume) > ERROR * size || size == 0 ? volume : exact(a, b, c, d);
  }

  private static double exact(Vector3D a, Vector3D b, Vector3D c, Vector3D d) {
    BigDecimal[] u = difference(b, a);
    BigDecimal[] v = difference(c, a);
    BigDecimal[] w = difference(d, a);
    BigDecimal volume = BigDecimal.ZERO;
    for (int i = 0; i < 3; i++) {
      int j = (i + 1) % 3;
      int k = (i + 2) % 3;
      volume = volume.add(w[i].multiply(u[j].multiply(v[k]).subtract(u[k].multiply(v[j]))));
    }
    return volume.doubleValue();
  }

  private static BigDecimal[] difference(Vector3D to, Vector3D from) {
    return new BigDecimal[] {
      new BigDecimal(to.getX()).subtract(new BigDecimal(from.getX())),
      new BigDecimal(to.getY()).subtract(new BigDecimal(from.getY())),
      new BigDecimal(to.getZ()).subtract(new BigDecimal(from.getZ()))
    };
  }
}
