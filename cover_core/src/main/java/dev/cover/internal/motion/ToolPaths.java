package dev.cover.internal.motion;

import dev.cover.internal.robot.Kinematics;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Where the tool goes during a motion. */
public final class ToolPaths {
  private static final int STEPS = 48;

  private ToolPaths() {}

  /** The tool's x, y and z in the base frame, at even steps of time. */
  public static double[] of(Kinematics kinematics, Trajectory trajectory) {
    double[] times = trajectory.times();
    double[] q = trajectory.positions()[0].clone();
    double[] points = new double[3 * (STEPS + 1)];
    int segment = 0;
    for (int step = 0; step <= STEPS; step++) {
      double time = trajectory.duration() * step / STEPS;
      while (segment + 2 < times.length && times[segment + 1] < time) {
        segment++;
      }
      if (times.length > 1) {
        double fraction = (time - times[segment]) / (times[segment + 1] - times[segment]);
        trajectory.segment(segment).at(Math.clamp(fraction, 0, 1), q);
      }
      double[] tool = kinematics.toolPose(q).apply(Vector3D.ZERO).toArray();
      System.arraycopy(tool, 0, points, 3 * step, 3);
    }
    return points;
  }
}
