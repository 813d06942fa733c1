package dev.cover.internal.geometry;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A Bezier curve in joint space, with a parameter from 0 to 1. It stays in the convex hull of its
 * control points, which is what makes bounds on it proofs. Curves are equal if those points are.
 *
 * @param control indexed by point, then joint; never written after construction
 */
public record Curve(double[][] control) {

  public static Curve line(double[] from, double[] to) {
    return new Curve(new double[][] {from, to});
  }

  /** The curve that stays at one configuration. */
  public static Curve point(double[] q) {
    return new Curve(new double[][] {q});
  }

  public int degree() {
    return control.length - 1;
  }

  public double[] start() {
    return control[0];
  }

  public double[] end() {
    return control[degree()];
  }

  /** Writes the configuration at {@code s} into {@code q}. */
  public void at(double s, double[] q) {
    int degree = degree();
    System.arraycopy(control[0], 0, q, 0, q.length);
    double weight = 1;
    for (int k = 1; k <= degree; k++) {
      weight *= s * (degree - k + 1) / k;
      double[] point = control[k];
      for (int j = 0; j < q.length; j++) {
        q[j] = q[j] * (1 - s) + weight * point[j];
      }
    }
  }

  /** The part between two parameters, itself running from 0 to 1. */
  public Curve between(double from, double to) {
    int degree = degree();
    double[][] part = new double[degree + 1][control[0].length];
    double[] work = new double[degree + 1];
    for (int k = 0; k <= degree; k++) {
      for (int j = 0; j < part[k].length; j++) {
        for (int i = 0; i <= degree; i++) {
          work[i] = control[i][j];
        }
        for (int round = 0; round < degree; round++) {
          double s = round < k ? to : from;
          for (int i = 0; i < degree - round; i++) {
            work[i] += s * (work[i + 1] - work[i]);
          }
        }
        part[k][j] = work[0];
      }
    }
    return new Curve(part);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Curve curve && Arrays.deepEquals(control, curve.control);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(control);
  }
}
