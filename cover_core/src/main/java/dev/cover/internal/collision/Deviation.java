package dev.cover.internal.collision;

import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Turns;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How far the arm is from where it should be. One instance serves one thread. */
public final class Deviation {
  final ArmShape shape;
  private final Kinematics kinematics;
  final double[][] corners;

  /** The radius of the largest part, in metres. */
  private final double size;

  private final double[] X_WF;
  private final double[] difference;

  public Deviation(Arm arm) {
    shape = new ArmShape(arm);
    kinematics = new Kinematics(arm.robot());
    corners = new double[shape.parts()][];
    Arrays.setAll(corners, part -> shape.core(part).boxCorners());
    size =
        IntStream.range(0, corners.length)
            .mapToDouble(part -> shape.core(part).radius() + shape.core(part).rounding())
            .max()
            .orElse(1);
    X_WF = new double[kinematics.bufferSize()];
    difference = new double[kinematics.bufferSize()];
  }

  /**
   * A bound on how far any point of the arm is displaced between two configurations, in metres; NaN
   * if either holds one. It allocates nothing.
   */
  public double between(double[] q, double[] other) {
    kinematics.frames(q, X_WF);
    kinematics.frames(other, difference);
    for (int i = 0; i < X_WF.length; i++) {
      difference[i] -= X_WF[i];
    }
    double most = 0;
    for (int part = 0; part < corners.length; part++) {
      int at = Rigid.SIZE * shape.frame(part);
      most = Math.max(most, maxSquaredShift(difference, at, corners[part]));
    }
    return Math.max(Math.sqrt(most), windUp(q, other));
  }

  /**
   * The square of the furthest that any of some points moves, given the difference of two poses.
   * The shift is a convex function of the point, so the corners of a box bound all that is inside
   * it.
   */
  static double maxSquaredShift(double[] difference, int at, double[] points) {
    double most = 0;
    for (int i = 0; i < points.length; i += 3) {
      double x = Rigid.apply(difference, at, 0, points[i], points[i + 1], points[i + 2]);
      double y = Rigid.apply(difference, at, 1, points[i], points[i + 1], points[i + 2]);
      double z = Rigid.apply(difference, at, 2, points[i], points[i + 1], points[i + 2]);
      most = Math.max(most, x * x + y * y + z * z);
    }
    return most;
  }

  /** A joint with stops that is a turn off looks right, so past half a turn its travel counts. */
  private double windUp(double[] q, double[] other) {
    double most = 0;
    for (int j = 0; j < q.length; j++) {
      double turn = Turns.apart(shape.arm().robot().joints().get(j), q[j], other[j]);
      most = turn > Math.PI ? Math.max(most, turn * size) : most;
    }
    return most;
  }
}
