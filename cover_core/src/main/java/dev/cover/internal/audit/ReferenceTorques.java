package dev.cover.internal.audit;

import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.Robot;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** The torques of a motion, from the second differences of where its links are. */
final class ReferenceTorques {
  private static final Vec GRAVITY = new Vec(0, 0, -9.81);

  /** Tuning: the seconds over which differences are taken, and the samples between two checks. */
  private static final double INSTANT = 1e-4;

  private static final int STRIDE = 10;

  private final List<Axis> chain;
  private final List<Frame> X_PF;
  private final ArmDynamics dynamics;
  private final Vec load;

  ReferenceTorques(Robot robot, ArmDynamics dynamics) {
    this.dynamics = dynamics;
    chain = robot.chain();
    X_PF = chain.stream().map(axis -> Frame.of(axis.X_PF())).toList();
    Vector3D p_T = dynamics.load().p_T();
    load = Frame.of(robot.X_FT()).apply(new Vec(p_T.getX(), p_T.getY(), p_T.getZ()));
  }

  /** The first limit of torque or torque rate that is broken, if the arm's masses are known. */
  static Optional<String> fault(Arm arm, Spline spline) {
    return arm.dynamics()
        .flatMap(known -> new ReferenceTorques(arm.robot(), known).fault(arm.robot(), spline));
  }

  private Optional<String> fault(Robot robot, Spline spline) {
    for (int i = 0; i < spline.samples().size(); i += STRIDE) {
      double[] now = torques(spline.samples().get(i), 0);
      double[] later = torques(spline.samples().get(i), INSTANT);
      for (int j = 0; j < now.length; j++) {
        Drive drive = dynamics.drives().get(j);
        double rate = (later[j] - now[j]) / INSTANT;
        String joint = robot.joints().get(j).name();
        if (!(Math.abs(now[j]) <= drive.maxTorque() && Math.abs(rate) <= drive.maxTorqueRate())) {
          return Optional.of(
              "the torque of " + joint + " reaches " + now[j] + " at a rate of " + rate);
        }
      }
    }
    return Optional.empty();
  }

  /** At some seconds after a sample of position, velocity, acceleration and jerk. */
  double[] torques(double[][] sample, double t) {
    Frame[] before = frames(sample, t - INSTANT);
    Frame[] now = frames(sample, t);
    Frame[] after = frames(sample, t + INSTANT);
    double[] torques = new double[sample[0].length];
    Arrays.setAll(
        torques, j -> dynamics.drives().get(j).rotorInertia() * (sample[2][j] + t * sample[3][j]));
    Vec force = Vec.ZERO;
    Vec moment = Vec.ZERO;
    for (int k = chain.size(); k > 0; k--) {
      // A point is a sum of these columns, so force and moment are sums over pairs of them.
      Vec[] at = columns(now[k]);
      double[][] mass = secondMoments(k - 1);
      for (int b = 0; b < at.length; b++) {
        Vec change = columns(before[k])[b].plus(1, columns(after[k])[b]).plus(-2, at[b]);
        Vec pull = change.times(1 / (INSTANT * INSTANT)).plus(b == 3 ? -1 : 0, GRAVITY);
        force = force.plus(mass[3][b], pull);
        for (int a = 0; a < at.length; a++) {
          moment = moment.plus(mass[a][b], at[a].cross(pull));
        }
      }
      Axis axis = chain.get(k - 1);
      Vec effort = axis.prismatic() ? force : moment.minus(now[k].origin().cross(force));
      torques[axis.joint()] += axis.multiplier() * effort.dot(now[k].z());
    }
    return torques;
  }

  private Frame[] frames(double[][] s, double t) {
    double[] q = new double[s[0].length];
    Arrays.setAll(q, j -> s[0][j] + t * (s[1][j] + t * (s[2][j] / 2 + t * s[3][j] / 6)));
    return SampledMotion.frames(chain, X_PF, q);
  }

  private static Vec[] columns(Frame frame) {
    return new Vec[] {frame.x(), frame.y(), frame.z(), frame.origin()};
  }

  /** The integrals over a body's mass of each product of x, y, z and 1. The last bears the load. */
  private double[][] secondMoments(int body) {
    double[] m = dynamics.bodies().get(body).moments();
    double half = (m[4] + m[7] + m[9]) / 2;
    double[][] moments = {
      {half - m[4], -m[5], -m[6], m[1]},
      {-m[5], half - m[7], -m[8], m[2]},
      {-m[6], -m[8], half - m[9], m[3]},
      {m[1], m[2], m[3], m[0]}
    };
    double[] p = {load.x(), load.y(), load.z(), 1};
    for (int i = 0; body == chain.size() - 1 && i < 16; i++) {
      moments[i / 4][i % 4] += dynamics.load().mass() * p[i / 4] * p[i % 4];
    }
    return moments;
  }
}
