package dev.cover.internal.motion;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;

/**
 * A timed motion: a quintic joins each point to the next, as in the controller. The arrays are
 * indexed by point, then joint, and are never written after construction.
 *
 * @param times seconds from the start, strictly rising, each a whole number of nanoseconds
 */
public record Trajectory(
    double[] times, double[][] positions, double[][] velocities, double[][] accelerations) {
  static final int DEGREE = 5;

  public double duration() {
    return times[times.length - 1];
  }

  /**
   * The same motion, with each continuous joint moved by the whole turns that make it begin nearest
   * to {@code q}. It is this very object if there are none.
   */
  public Trajectory turnedTo(Robot robot, double[] q) {
    if (Turns.agree(robot, positions[0], q)) {
      return this;
    }
    double[][] turned = new double[positions.length][q.length];
    for (int j = 0; j < q.length; j++) {
      double turns = Turns.towards(robot.joints().get(j), positions[0][j], q[j]);
      for (int point = 0; point < positions.length; point++) {
        turned[point][j] = positions[point][j] + turns;
      }
    }
    return new Trajectory(times, turned, velocities, accelerations);
  }

  /** The curve from point {@code index} to the next; its parameter is proportional to time. */
  public Curve segment(int index) {
    double[][] control = new double[DEGREE + 1][positions[index].length];
    double[] ofJoint = new double[DEGREE + 1];
    for (int j = 0; j < positions[index].length; j++) {
      control(index, j, ofJoint);
      for (int k = 0; k <= DEGREE; k++) {
        control[k][j] = ofJoint[k];
      }
    }
    return new Curve(control);
  }

  /** Writes one joint's control points of a {@link #segment}. */
  void control(int index, int joint, double[] control) {
    double span = times[index + 1] - times[index];
    double leaving = velocities[index][joint] * span / 5;
    double arriving = velocities[index + 1][joint] * span / 5;
    control[0] = positions[index][joint];
    control[1] = control[0] + leaving;
    control[2] = control[1] + leaving + accelerations[index][joint] * span * span / 20;
    control[5] = positions[index + 1][joint];
    control[4] = control[5] - arriving;
    control[3] = control[4] - arriving + accelerations[index + 1][joint] * span * span / 20;
  }
}
