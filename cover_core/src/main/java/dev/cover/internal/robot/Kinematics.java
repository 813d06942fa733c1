package dev.cover.internal.robot;

import dev.cover.internal.geometry.Angles;
import dev.cover.internal.geometry.Kernels;
import dev.cover.internal.geometry.Rigid;
import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Forward kinematics. An instance holds scratch, so it serves one thread. */
public final class Kinematics {
  private final Robot robot;
  private final Axis[] chain;
  private final double[][] X_PF;
  private final double[] sines;
  private final double[] cosines;

  public Kinematics(Robot robot) {
    this.robot = robot;
    chain = robot.chain().toArray(Axis[]::new);
    X_PF = robot.chain().stream().map(axis -> axis.X_PF().toArray()).toArray(double[][]::new);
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
      Angles.sinCos(chain[k].prismatic() ? 0 : position(k, q), sines, cosines, k);
    }
    Rigid.upright(0, 0, 0, 0, 1, X_WF);
    for (int k = 0; k < chain.length; k++) {
      double[] X = X_PF[k];
      double slide = chain[k].prismatic() ? position(k, q) : 0;
      for (int row = Rigid.SIZE * k; row < Rigid.SIZE * (k + 1); row += 4) {
        double a = X_WF[row];
        double b = X_WF[row + 1];
        double c = X_WF[row + 2];
        double x = a * X[0] + b * X[4] + c * X[8];
        double y = a * X[1] + b * X[5] + c * X[9];
        double z = a * X[2] + b * X[6] + c * X[10];
        X_WF[row + 12] = x * cosines[k] + y * sines[k];
        X_WF[row + 13] = y * cosines[k] - x * sines[k];
        X_WF[row + 14] = z;
        X_WF[row + 15] = a * X[3] + b * X[7] + c * X[11] + X_WF[row + 3] + z * slide;
      }
    }
  }

  /** Every frame at each of many configurations: one buffer of frames after another. */
  public double[] framesOfAll(double[][] configurations) {
    int count = configurations.length;
    int padded = Math.ceilDiv(count, Kernels.BLOCK) * Kernels.BLOCK;
    double[] all = new double[count * bufferSize()];
    double[] angles = new double[padded];
    double[] batchSines = new double[padded];
    double[] batchCosines = new double[padded];
    double[][][] batches = new double[2][Rigid.SIZE][padded];
    for (int diagonal = 0; diagonal < Rigid.SIZE; diagonal += 5) {
      Arrays.fill(batches[0][diagonal], 1);
    }
    scatter(batches[0], 0, all);
    for (int k = 0; k < chain.length; k++) {
      double[][] X_WF = batches[(k + 1) % 2];
      for (int i = 0; i < count; i++) {
        angles[i] = chain[k].prismatic() ? 0 : position(k, configurations[i]);
      }
      Kernels.ACTIVE.sinCos(angles, batchSines, batchCosines);
      Kernels.ACTIVE.turn(batches[k % 2], X_PF[k], batchSines, batchCosines, X_WF);
      for (int i = 0; chain[k].prismatic() && i < count; i++) {
        for (int row = 0; row < Rigid.SIZE; row += 4) {
          X_WF[row + 3][i] += X_WF[row + 2][i] * position(k, configurations[i]);
        }
      }
      scatter(X_WF, k + 1, all);
    }
    return all;
  }

  public AffineTransformMatrix3D toolPose(double[] q) {
    double[] X_WF = new double[bufferSize()];
    frames(q, X_WF);
    double[] last = Arrays.copyOfRange(X_WF, X_WF.length - Rigid.SIZE, X_WF.length);
    return AffineTransformMatrix3D.of(last).multiply(robot.X_FT());
  }

  private double position(int axis, double[] q) {
    return chain[axis].multiplier() * q[chain[axis].joint()] + chain[axis].offset();
  }

  private void scatter(double[][] batch, int frame, double[] all) {
    int size = bufferSize();
    for (int i = 0, at = frame * Rigid.SIZE; at < all.length; i++, at += size) {
      for (int element = 0; element < Rigid.SIZE; element++) {
        all[at + element] = batch[element][i];
      }
    }
  }
}
