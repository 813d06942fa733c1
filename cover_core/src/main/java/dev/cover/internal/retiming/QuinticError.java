package dev.cover.internal.retiming;

import java.util.Arrays;

/**
 * Bounds how far a controller's quintics take the arm from a warped motion, over a window of time.
 *
 * <p>Let z run from -1 to 1 across the window. The place is a cubic in z, and each joint of the
 * source is a quintic in the place, so the warped joint is a polynomial of degree 15. So is its
 * difference from the controller's quintic. No power of z passes 1, so that difference is at most
 * the sum of its coefficients' magnitudes. Each joint's difference moves a point of the arm by no
 * more than that joint's lever times as much, and those moves at worst add up.
 *
 * <p>One instance serves one thread.
 */
final class QuinticError {
  private static final int TERMS = TrajectorySampler.TERMS;

  private final double[] levers;

  /** The powers of the place less its value at the window's middle, as polynomials in z. */
  private final double[][] powers = new double[TERMS][3 * (TERMS - 1) + 1];

  private final double[] difference = new double[3 * (TERMS - 1) + 1];
  private final double[] shifted = new double[TERMS];
  private double middlePlace;
  private double half;

  QuinticError(double[] levers) {
    this.levers = levers;
    powers[0][0] = 1;
  }

  /** The window reaches {@code half} seconds each way from a time of a piece. */
  void setWindow(RatePiece piece, double middle, double half) {
    this.half = half;
    middlePlace = piece.placeAt(middle);
    double linear = piece.rateAt(middle) * half;
    double square = piece.slopeAt(middle) * half * half / 2;
    double cube = piece.curvature() * half * half * half / 6;
    for (int power = 1; power < TERMS; power++) {
      double[] product = powers[power];
      Arrays.fill(product, 0);
      for (int k = power - 1; k <= 3 * (power - 1); k++) {
        double term = powers[power - 1][k];
        product[k + 1] += term * linear;
        product[k + 2] += term * square;
        product[k + 3] += term * cube;
      }
    }
  }

  /**
   * The bound, in metres.
   *
   * @param source each joint's quintic, in powers of the place less {@code knot}
   * @param sent each joint's quintic, in powers of seconds, of which the window's middle is {@code
   *     middle}
   */
  double bound(double[] source, double knot, double[] sent, double middle) {
    double metres = 0;
    for (int j = 0; j < levers.length; j++) {
      Arrays.fill(difference, 0);
      shift(sent, j, middle);
      double scale = 1;
      for (int k = 0; k < TERMS; k++, scale *= half) {
        difference[k] = -shifted[k] * scale;
      }
      shift(source, j, middlePlace - knot);
      for (int power = 0; power < TERMS; power++) {
        for (int k = power; k <= 3 * power; k++) {
          difference[k] += shifted[power] * powers[power][k];
        }
      }
      for (double coefficient : difference) {
        metres += levers[j] * Math.abs(coefficient);
      }
    }
    return metres;
  }

  /** Expands a joint's quintic about another origin, by Horner's scheme. */
  private void shift(double[] quintics, int joint, double origin) {
    System.arraycopy(quintics, TERMS * joint, shifted, 0, TERMS);
    for (int done = 0; done < TERMS - 1; done++) {
      for (int k = TERMS - 2; k >= done; k--) {
        shifted[k] += origin * shifted[k + 1];
      }
    }
  }
}
