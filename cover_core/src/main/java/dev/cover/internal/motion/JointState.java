package dev.cover.internal.motion;

import java.util.Arrays;

/** Where the joints are, and how fast they move. The arrays are never written. */
public record JointState(double[] q, double[] v) {
  public static JointState resting(double[] q) {
    return new JointState(q, new double[q.length]);
  }

  /** The same with time running backwards. */
  public JointState reversed() {
    double[] back = new double[v.length];
    Arrays.setAll(back, j -> 0 - v[j]);
    return new JointState(q, back);
  }
}
