package dev.cover.internal.geometry;

/**
 * Sine and cosine by a polynomial of the half angle, good to 1e-14 within a few turns. Unlike
 * {@link Math}'s, the result is the same on every JVM.
 */
public final class Angles {
  private static final double PER_TURN = 1 / (2 * Math.PI);

  /** Adding and then subtracting this rounds to a whole number. */
  private static final double ROUNDER = 0x1.8p52;

  /** Proof: a half angle is at most π/2, where the first term left out is below 4e-15. */
  private static final int TERMS = 10;

  private static final double[] SINE = taylor(1);
  private static final double[] COSINE = taylor(0);

  private Angles() {}

  /** Writes the sine and cosine of an angle at {@code index}. */
  public static void sinCos(double angle, double[] sines, double[] cosines, int index) {
    double turns = (angle * PER_TURN + ROUNDER) - ROUNDER;
    double half = angle * 0.5 - turns * Math.PI;
    double square = half * half;
    double sine = SINE[TERMS - 1];
    double cosine = COSINE[TERMS - 1];
    for (int k = TERMS - 2; k >= 0; k--) {
      sine = sine * square + SINE[k];
      cosine = cosine * square + COSINE[k];
    }
    sine *= half;
    sines[index] = sine * cosine * 2;
    cosines[index] = sine * sine * -2 + 1;
  }

  private static double[] taylor(int firstPower) {
    double[] terms = new double[TERMS];
    terms[0] = 1;
    for (int k = 1; k < TERMS; k++) {
      int power = firstPower + 2 * k;
      terms[k] = -terms[k - 1] / (power * (power - 1));
    }
    return terms;
  }
}
