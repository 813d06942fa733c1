package dev.cover.internal.collision;

/** The safety margins that are not a scene's own. */
public final class Margins {
  /**
   * Added to every clearance, in metres. It pays for arithmetic, and for a trajectory's times being
   * whole nanoseconds, which moves the arm by a few nanometres.
   */
  public static final double ROUNDING = 1e-6;

  private Margins() {}

  /**
   * How far a point strays from its chord over a span of a curve's parameter, if its second
   * derivative is at most {@code bend}.
   */
  public static double chordError(double bend, double span) {
    return bend * span * span / 8;
  }
}
