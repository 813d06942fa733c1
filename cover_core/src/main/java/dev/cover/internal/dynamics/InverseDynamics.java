package dev.cover.internal.dynamics;

import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.Inertia;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import java.util.Arrays;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * The torques that a motion needs, by the recursive Newton-Euler and composite-body algorithms
 * (Featherstone, <i>Rigid Body Dynamics Algorithms</i>, chapters 5 and 6).
 *
 * <p>Every spatial vector is taken about the base's origin, angular part first. So nothing is
 * transformed from link to link, and once the arm is placed each further question is cheap. It
 * allocates nothing, and serves one thread.
 */
public final class InverseDynamics {
  /** In m/s². */
  private static final double GRAVITY = 9.81;

  private final Kinematics kinematics;
  private final Axis[] chain;
  private final Inertia[] bodies;
  private final Inertia load;
  private final double[] rotorInertias;

  /** Where the arm was placed: its frames, each axis's unit twist, and each body's inertia. */
  final double[] X_WF;

  final double[][] twists;
  private final double[][] inertias;

  private final double[][] wrenches;
  private final double[] velocity = new double[6];
  private final double[] acceleration = new double[6];
  private final double[] momentum = new double[6];
  private final double[] composite = new double[Inertia.SIZE];

  public InverseDynamics(Robot robot, ArmDynamics dynamics) {
    kinematics = new Kinematics(robot);
    chain = robot.chain().toArray(Axis[]::new);
    load =
        Inertia.point(dynamics.load().mass())
            .in(
                robot
                    .X_FT()
                    .multiply(AffineTransformMatrix3D.createTranslation(dynamics.load().p_T())));
    bodies = dynamics.bodies().toArray(Inertia[]::new);
    bodies[chain.length - 1] = bodies[chain.length - 1].plus(load);
    rotorInertias = dynamics.drives().stream().mapToDouble(Drive::rotorInertia).toArray();
    X_WF = new double[kinematics.bufferSize()];
    twists = new double[chain.length][6];
    inertias = new double[chain.length][Inertia.SIZE];
    wrenches = new double[chain.length][6];
  }

  /** Sets the configuration that every other method speaks of. */
  public void place(double[] q) {
    kinematics.frames(q, X_WF);
    for (int k = 0; k < chain.length; k++) {
      int at = Rigid.SIZE * (k + 1);
      bodies[k].write(X_WF, at, inertias[k]);
      double gear = chain[k].multiplier();
      double x = gear * X_WF[at + 2];
      double y = gear * X_WF[at + 6];
      double z = gear * X_WF[at + 10];
      double[] twist = twists[k];
      if (chain[k].prismatic()) {
        twist[3] = x;
        twist[4] = y;
        twist[5] = z;
      } else {
        twist[0] = x;
        twist[1] = y;
        twist[2] = z;
        twist[3] = X_WF[at + 7] * z - X_WF[at + 11] * y;
        twist[4] = X_WF[at + 11] * x - X_WF[at + 3] * z;
        twist[5] = X_WF[at + 3] * y - X_WF[at + 7] * x;
      }
    }
  }

  /** Writes the torques that move the arm and its load, without their weight. */
  public void inertialTorques(double[] v, double[] a, double[] torques) {
    Arrays.fill(velocity, 0);
    Arrays.fill(acceleration, 0);
    for (int k = 0; k < chain.length; k++) {
      double[] twist = twists[k];
      double rate = v[chain[k].joint()];
      double change = a[chain[k].joint()];
      addCross(velocity, 0, twist, 0, rate, acceleration, 0);
      addCross(velocity, 0, twist, 3, rate, acceleration, 3);
      addCross(velocity, 3, twist, 0, rate, acceleration, 3);
      for (int i = 0; i < 6; i++) {
        velocity[i] += twist[i] * rate;
        acceleration[i] += twist[i] * change;
      }
      double[] wrench = wrenches[k];
      times(inertias[k], acceleration, wrench);
      times(inertias[k], velocity, momentum);
      addCross(velocity, 0, momentum, 0, 1, wrench, 0);
      addCross(velocity, 3, momentum, 3, 1, wrench, 0);
      addCross(velocity, 0, momentum, 3, 1, wrench, 3);
    }
    for (int j = 0; j < torques.length; j++) {
      torques[j] = rotorInertias[j] * a[j];
    }
    for (int k = chain.length - 1; k >= 0; k--) {
      torques[chain[k].joint()] += dot(twists[k], wrenches[k]);
      for (int i = 0; k > 0 && i < 6; i++) {
        wrenches[k - 1][i] += wrenches[k][i];
      }
    }
  }

  /** Adds the torques that bear the weight of the arm and its load. */
  public void addWeight(double[] torques) {
    Arrays.fill(composite, 0);
    for (int k = chain.length - 1; k >= 0; k--) {
      for (int i = 0; i < 3; i++) {
        composite[i] += inertias[k][i];
      }
      torques[chain[k].joint()] += bearing(twists[k], composite);
    }
  }

  /** Adds the torques that bear the weight of the load alone. */
  public void addLoadWeight(double[] torques) {
    load.write(X_WF, Rigid.SIZE * chain.length, composite);
    for (int k = 0; k < chain.length; k++) {
      torques[chain[k].joint()] += bearing(twists[k], composite);
    }
  }

  /** Writes the joint-space inertia matrix, by rows. */
  public void massMatrix(double[] matrix) {
    int joints = rotorInertias.length;
    Arrays.fill(matrix, 0);
    Arrays.fill(composite, 0);
    for (int k = chain.length - 1; k >= 0; k--) {
      for (int i = 0; i < Inertia.SIZE; i++) {
        composite[i] += inertias[k][i];
      }
      times(composite, twists[k], momentum);
      for (int inner = 0; inner <= k; inner++) {
        double coupling = dot(twists[inner], momentum);
        matrix[joints * chain[k].joint() + chain[inner].joint()] += coupling;
        matrix[joints * chain[inner].joint() + chain[k].joint()] += inner < k ? coupling : 0;
      }
    }
    for (int j = 0; j < joints; j++) {
      matrix[joints * j + j] += rotorInertias[j];
    }
  }

  private static double bearing(double[] twist, double[] inertia) {
    return GRAVITY * (twist[0] * inertia[2] - twist[1] * inertia[1] + twist[5] * inertia[0]);
  }

  /** A spatial inertia times a twist. */
  private static void times(double[] m, double[] t, double[] out) {
    out[0] = m[4] * t[0] + m[5] * t[1] + m[6] * t[2] + m[2] * t[5] - m[3] * t[4];
    out[1] = m[5] * t[0] + m[7] * t[1] + m[8] * t[2] + m[3] * t[3] - m[1] * t[5];
    out[2] = m[6] * t[0] + m[8] * t[1] + m[9] * t[2] + m[1] * t[4] - m[2] * t[3];
    out[3] = m[0] * t[3] + m[3] * t[1] - m[2] * t[2];
    out[4] = m[0] * t[4] + m[1] * t[2] - m[3] * t[0];
    out[5] = m[0] * t[5] + m[2] * t[0] - m[1] * t[1];
  }

  /** Adds a multiple of a cross product. Each vector is three numbers from an offset. */
  private static void addCross(
      double[] a, int i, double[] b, int k, double factor, double[] sum, int at) {
    sum[at] += factor * (a[i + 1] * b[k + 2] - a[i + 2] * b[k + 1]);
    sum[at + 1] += factor * (a[i + 2] * b[k] - a[i] * b[k + 2]);
    sum[at + 2] += factor * (a[i] * b[k + 1] - a[i + 1] * b[k]);
  }

  private static double dot(double[] a, double[] b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
  }
}
