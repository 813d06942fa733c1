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

  /** The row and the column of each of the tensor's six elements. */
  private static final int[] ROWS = {0, 0, 0, 1, 1, 2};

  private static final int[] COLUMNS = {0, 1, 2, 1, 2, 2};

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
    moved[0] = m[0];
    double shift = 0;
    for (int row = 0, r = at; row < 3; row++, r += 4) {
      double turned = X_AB[r] * m[1] + X_AB[r + 1] * m[2] + X_AB[r + 2] * m[3];
      moved[1 + row] = turned + m[0] * X_AB[r + 3];
      shift += X_AB[r + 3] * (turned + moved[1 + row]);
    }
    // The turned tensor, and the parallel-axis theorem for an origin that is not the centre.
    for (int element = 0; element < ROWS.length; element++) {
      int r = at + 4 * ROWS[element];
      int c = at + 4 * COLUMNS[element];
      moved[4 + element] =
          X_AB[r] * (m[4] * X_AB[c] + m[5] * X_AB[c + 1] + m[6] * X_AB[c + 2])
              + X_AB[r + 1] * (m[5] * X_AB[c] + m[7] * X_AB[c + 1] + m[8] * X_AB[c + 2])
              + X_AB[r + 2] * (m[6] * X_AB[c] + m[8] * X_AB[c + 1] + m[9] * X_AB[c + 2])
              + (r == c ? shift : 0)
              - X_AB[r + 3] * moved[1 + COLUMNS[element]]
              - X_AB[c + 3] * (moved[1 + ROWS[element]] - m[0] * X_AB[r + 3]);
    }
  }
}
