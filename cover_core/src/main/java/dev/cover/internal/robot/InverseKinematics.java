package dev.cover.internal.robot;

import dev.cover.internal.geometry.Rigid;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Puts the tool at a pose, by damped least squares from a seed. One instance serves one thread. */
public final class InverseKinematics {
  /** Tuning: the error, in metres and radians, at which a pose counts as reached. */
  private static final double TOLERANCE = 1e-9;

  /** Tuning: the most that a joint moves in a step. Longer steps arrive sooner, or overshoot. */
  private static final double LONGEST_STEP = 0.4;

  /** Tuning: steps after which a seed is given up, so that another can be tried. */
  private static final int MAX_STEPS = 80;

  private final Robot robot;
  private final Kinematics kinematics;
  private final double[] X_WF;

  public InverseKinematics(Robot robot) {
    this.robot = robot;
    kinematics = new Kinematics(robot);
    X_WF = new double[kinematics.bufferSize()];
  }

  /** A solution near the seed and inside the limits, if the iteration finds one. */
  public Optional<double[]> solve(AffineTransformMatrix3D X_WT, double[] seed) {
    double[] q = seed.clone();
    double[] target = X_WT.toArray();
    boolean[] stuck = new boolean[q.length];
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] tool = kinematics.toolPose(q).toArray();
      double[] error = error(tool, target);
      double square = Arrays.stream(error).map(e -> e * e).sum();
      if (square < TOLERANCE * TOLERANCE) {
        boolean halfTurnAway =
            tool[0] * target[0] + tool[4] * target[4] + tool[8] * target[8] < 0
                || tool[1] * target[1] + tool[5] * target[5] + tool[9] * target[9] < 0;
        return halfTurnAway ? Optional.empty() : Optional.of(q);
      }
      double[] move = dampedStep(jacobian(q, tool, stuck), error, 0.05 * square + 1e-10);
      double longest = Arrays.stream(move).map(Math::abs).max().orElse(0);
      for (int j = 0; j < q.length; j++) {
        double free = q[j] + move[j] * Math.min(1, LONGEST_STEP / (longest + 1e-300));
        q[j] = JointSpace.inset(robot.joints().get(j), free);
        // A joint that met its stop sits out one step, so that the others make up for it.
        stuck[j] = q[j] != free;
      }
    }
    return Optional.empty();
  }

  private static double[] error(double[] tool, double[] target) {
    double[] error = new double[6];
    for (int c = 0; c < 3; c++) {
      error[c] = target[4 * c + 3] - tool[4 * c + 3];
      int u = 4 * ((c + 1) % 3);
      int v = 4 * ((c + 2) % 3);
      for (int axis = 0; axis < 3; axis++) {
        error[3 + c] += (tool[u + axis] * target[v + axis] - tool[v + axis] * target[u + axis]) / 2;
      }
    }
    return error;
  }

  private double[][] jacobian(double[] q, double[] tool, boolean[] stuck) {
    kinematics.frames(q, X_WF);
    double[][] jacobian = new double[6][q.length];
    for (int k = 0; k < robot.chain().size(); k++) {
      Axis axis = robot.chain().get(k);
      int at = Rigid.SIZE * (k + 1);
      for (int c = 0; c < 3 && !stuck[axis.joint()]; c++) {
        int u = 4 * ((c + 1) % 3);
        int v = 4 * ((c + 2) % 3);
        double z = X_WF[at + 4 * c + 2];
        double swing =
            X_WF[at + u + 2] * (tool[v + 3] - X_WF[at + v + 3])
                - X_WF[at + v + 2] * (tool[u + 3] - X_WF[at + u + 3]);
        jacobian[c][axis.joint()] += axis.multiplier() * (axis.prismatic() ? z : swing);
        jacobian[3 + c][axis.joint()] += axis.prismatic() ? 0 : axis.multiplier() * z;
      }
    }
    return jacobian;
  }

  /** Jᵀ (J Jᵀ + damping)⁻¹ error. The matrix is positive definite, so no pivoting is needed. */
  private static double[] dampedStep(double[][] jacobian, double[] error, double damping) {
    int joints = jacobian[0].length;
    double[][] system = new double[6][7];
    for (int r = 0; r < 6; r++) {
      system[r][r] = damping;
      system[r][6] = error[r];
      for (int c = 0; c < 6; c++) {
        for (int j = 0; j < joints; j++) {
          system[r][c] += jacobian[r][j] * jacobian[c][j];
        }
      }
    }
    for (int pivot = 0; pivot < 6; pivot++) {
      for (int r = 0; r < 6; r++) {
        double factor = r == pivot ? 0 : system[r][pivot] / system[pivot][pivot];
        for (int c = pivot; c < 7; c++) {
          system[r][c] -= factor * system[pivot][c];
        }
      }
    }
    double[] step = new double[joints];
    for (int r = 0; r < 6; r++) {
      for (int j = 0; j < joints; j++) {
        step[j] += jacobian[r][j] * system[r][6] / system[r][r];
      }
    }
    return step;
  }
}
