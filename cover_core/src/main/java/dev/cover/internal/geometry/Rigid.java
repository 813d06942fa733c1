package dev.cover.internal.geometry;

/** Rigid transforms in buffers: twelve doubles from an offset. Outputs may not alias inputs. */
public final class Rigid {
  public static final int SIZE = 12;

  private Rigid() {}

  public static double[] identity() {
    return new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0};
  }

  /** One coordinate of a transformed point. */
  public static double apply(double[] X, int offset, int row, double x, double y, double z) {
    int at = offset + 4 * row;
    return X[at] * x + X[at + 1] * y + X[at + 2] * z + X[at + 3];
  }

  /** Writes the pose of B in W, given that of A in a buffer of poses. */
  public static void compose(double[] X_W, int a, double[] X_AB, double[] X_WB) {
    for (int row = 0; row < SIZE; row += 4) {
      for (int column = 0; column < 4; column++) {
        X_WB[row + column] =
            X_W[a + row] * X_AB[column]
                + X_W[a + row + 1] * X_AB[4 + column]
                + X_W[a + row + 2] * X_AB[8 + column];
      }
      X_WB[row + 3] += X_W[a + row + 3];
    }
  }

  /** Writes the pose of B in A, given both in one buffer of poses. */
  public static void relative(double[] X_W, int a, int b, double[] X_AB) {
    double dx = X_W[b + 3] - X_W[a + 3];
    double dy = X_W[b + 7] - X_W[a + 7];
    double dz = X_W[b + 11] - X_W[a + 11];
    for (int row = 0; row < 3; row++) {
      double x = X_W[a + row];
      double y = X_W[a + 4 + row];
      double z = X_W[a + 8 + row];
      for (int column = 0; column < 3; column++) {
        X_AB[4 * row + column] =
            x * X_W[b + column] + y * X_W[b + 4 + column] + z * X_W[b + 8 + column];
      }
      X_AB[4 * row + 3] = x * dx + y * dy + z * dz;
    }
  }

  /** Writes the pose of something upright at a position and yaw. */
  public static void upright(double x, double y, double z, double sine, double cosine, double[] X) {
    X[0] = cosine;
    X[1] = -sine;
    X[2] = 0;
    X[3] = x;
    X[4] = sine;
    X[5] = cosine;
    X[6] = 0;
    X[7] = y;
    X[8] = 0;
    X[9] = 0;
    X[10] = 1;
    X[11] = z;
  }
}
