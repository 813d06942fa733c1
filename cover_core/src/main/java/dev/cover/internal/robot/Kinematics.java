package dev.cover.internal.robot;

import dev.cover.internal.geometry.Angles;
import dev.cover.internal.geometry.Rigid;
import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Forward kinematics. An instance holds scratch, so it serves one thread. */
public final class Kinematics {
  private final Robot robot;
  private final Axis[] chain;
  private final double[][] X_PF;
  private final double[] slides;
  private final double[] sines;
  private final double[] cosines;

  public Kinematics(Robot robot) {
    this.robot = robot;
    chain = robot.chain().toArray(Axis[]::new);
    X_PF = robot.chain().stream().map(axis -> axis.X_PF().toArray()).toArray(double[][]::new);
    slides = new double[chain.length];
    sines = new double[chain.length];
    cosines = new double[chain.length];
  }

  /** The length of a buffer that holds every frame, the base too. */
  public int bufferSize() {
    return Rigid.SIZE * (chain.length + 1);
  }

  /** Writes the pose of every frame. It allocates nothing. */
  public void frames(double[] q, double[] X_WF) {
    for (int k = 0; k < chain.length; k++) {
      double position = chain[k].multiplier() * q[chain[k].joint()] + chain[k].offset();
      slides[k] = chain[k].prismatic() ? position : 0;
      Angles.sinCos(position - slides[k], sines, cosines, k);
    }
    // A row of a pose depends only on the same row of its parent's, so it stays in registers.
    for (int row = 0; row < 3; row++) {
      double x = row == 0 ? 1 : 0;
      double y = row == 1 ? 1 : 0;
      double z = row == 2 ? 1 : 0;
      double origin = 0;
      write(X_WF, 4 * row, x, y, z, origin);
      for (int k = 0; k < X_PF.length; k++) {
        double[] X = X_PF[k];
        origin += x * X[3] + y * X[7] + z * X[11];
        double unturnedX = x * X[0] + y * X[4] + z * X[8];
        double unturnedY = x * X[1] + y * X[5] + z * X[9];
        z = x * X[2] + y * X[6] + z * X[10];
        x = unturnedX * cosines[k] + unturnedY * sines[k];
        y = unturnedY * cosines[k] - unturnedX * sines[k];
        origin += z * slides[k];
        write(X_WF, Rigid.SIZE * (k + 1) + 4 * row, x, y, z, origin);
      }
    }
  }

  private static void write(double[] X, int at, double x, double y, double z, double origin) {
    X[at] = x;
    X[at + 1] = y;
    X[at + 2] = z;
    X[at + 3] = origin;
  }

  public AffineTransformMatrix3D toolPose(double[] q) {
    double[] X_WF = new double[bufferSize()];
    frames(q, X_WF);
    double[] last = Arrays.copyOfRange(X_WF, X_WF.length - Rigid.SIZE, X_WF.length);
    return AffineTransformMatrix3D.of(last).multiply(robot.X_FT());
  }
}
