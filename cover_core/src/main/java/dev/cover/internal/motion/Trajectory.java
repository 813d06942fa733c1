package dev.cover.internal.motion;

import dev.cover.internal.geometry.Curve;

/**
 * A timed motion: a quintic joins each point to the next, as in the controller. The arrays are
 * indexed by point, then joint, and are never written after construction.
 *
 * @param times seconds from the start, strictly rising, each a whole number of nanoseconds
 */
public record Trajectory(
    double[] times, double[][] positions, double[][] velocities, double[][] accelerations) {

  public double duration() {
    return times[times.length - 1];
  }

  /** The curve from point {@code index} to the next; its parameter is proportional to time. */
  public Curve segment(int index) {
    double span = times[index + 1] - times[index];
    int joints = positions[index].length;
    double[][] control = new double[6][joints];
    for (int j = 0; j < joints; j++) {
      double leaving = velocities[index][j] * span / 5;
      double arriving = velocities[index + 1][j] * span / 5;
      control[0][j] = positions[index][j];
      control[1][j] = control[0][j] + leaving;
      control[2][j] = control[1][j] + leaving + accelerations[index][j] * span * span / 20;
      control[5][j] = positions[index + 1][j];
      control[4][j] = control[5][j] - arriving;
      control[3][j] = control[4][j] - arriving + accelerations[index + 1][j] * span * span / 20;
    }
    return new Curve(control);
  }
}
