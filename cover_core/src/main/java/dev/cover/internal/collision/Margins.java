package dev.cover.internal.collision;

/** The safety margins that are not a scene's own. */
public final class Margins {
  /**
   * Proof: added to every clearance, in metres. It pays for arithmetic in doubles, and for a
   * trajectory's times being whole nanoseconds, which moves the arm by a few nanometres. It is far
   * more than both, and far less than any real clearance. Floats have margins of their own.
   */
  public static final double ROUNDING = 1e-6;

  private Margins() {}

  /**
   * How far a point strays from its chord over a span of a curve's parameter, if its second
   * derivative is at most {@code bend}. Along any direction, the stray is zero at both ends and has
   * that same second derivative. So at s it is at most bend × s (span - s) / 2, which is greatest
   * in the middle.
   */
  public static double chordError(double bend, double span) {
    return bend * span * span / 8;
  }
}
