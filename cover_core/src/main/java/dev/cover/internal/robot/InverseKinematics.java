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

  private final Joint[] joints;
  private final Axis[] chain;
  private final Kinematics kinematics;
  private final double tolerance;
  private final int maxSteps;
  private final double[] X_FT;
  private final double[] X_WF;
  private final double[] tool = new double[Rigid.SIZE];
  private final double[] error = new double[6];
  private final double[][] jacobian;
  private final double[][] system = new double[6][7];
  private final double[] move;
  private final boolean[] stuck;

  public InverseKinematics(Robot robot) {
    this(robot, TOLERANCE, MAX_STEPS);
  }

  /** One that is content within {@code tolerance}, in metres and radians, or gives up sooner. */
  public InverseKinematics(Robot robot, double tolerance, int maxSteps) {
    this.tolerance = tolerance;
    this.maxSteps = maxSteps;
    joints = robot.joints().toArray(Joint[]::new);
    chain = robot.chain().toArray(Axis[]::new);
    kinematics = new Kinematics(robot);
    X_FT = robot.X_FT().toArray();
    X_WF = new double[kinematics.bufferSize()];
    jacobian = new double[6][joints.length];
    move = new double[joints.length];
    stuck = new boolean[joints.length];
  }

  /** A solution near the seed and inside the limits, if the iteration finds one. */
  public Optional<double[]> solve(AffineTransformMatrix3D X_WT, double[] seed) {
    double[] q = seed.clone();
    double[] target = X_WT.toArray();
    Arrays.fill(stuck, false);
    for (int step = 0; step < maxSteps; step++) {
      kinematics.frames(q, X_WF);
      Rigid.compose(X_WF, X_WF.length - Rigid.SIZE, X_FT, tool);
      double square = updateError(target);
      if (square < tolerance * tolerance) {
        boolean halfTurnAway =
            tool[0] * target[0] + tool[4] * target[4] + tool[8] * target[8] < 0
                || tool[1] * target[1] + tool[5] * target[5] + tool[9] * target[9] < 0;
        return halfTurnAway ? Optional.empty() : Optional.of(q);
      }
      updateJacobian();
      double longest = updateMove(0.05 * square + 1e-10);
      double scale = Math.min(1, LONGEST_STEP / (longest + 1e-300));
      for (int j = 0; j < q.length; j++) {
        double free = q[j] + move[j] * scale;
        q[j] = JointSpace.inset(joints[j], free);
        // A joint that met its stop sits out one step, so that the others make up for it.
        stuck[j] = q[j] != free;
      }
    }
    return Optional.empty();
  }

  /** Returns the error's squared length. */
  private double updateError(double[] target) {
    double square = 0;
    for (int c = 0; c < 3; c++) {
      error[c] = target[4 * c + 3] - tool[4 * c + 3];
      error[3 + c] = 0;
      int u = 4 * ((c + 1) % 3);
      int v = 4 * ((c + 2) % 3);
      for (int axis = 0; axis < 3; axis++) {
        error[3 + c] += (tool[u + axis] * target[v + axis] - tool[v + axis] * target[u + axis]) / 2;
      }
      square += error[c] * error[c] + error[3 + c] * error[3 + c];
    }
    return square;
  }

  private void updateJacobian() {
    for (double[] row : jacobian) {
      Arrays.fill(row, 0);
    }
    for (int k = 0; k < chain.length; k++) {
      Axis axis = chain[k];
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
  }

  /**
   * Sets the move to Jᵀ (J Jᵀ + damping)⁻¹ error, and returns its greatest part. The matrix is
   * positive definite, so no pivoting is needed, and symmetric, so its upper half will do.
   */
  private double updateMove(double damping) {
    for (int r = 0; r < 6; r++) {
      for (int c = r; c < 6; c++) {
        double sum = r == c ? damping : 0;
        for (int j = 0; j < move.length; j++) {
          sum += jacobian[r][j] * jacobian[c][j];
        }
        system[r][c] = sum;
      }
      system[r][6] = error[r];
    }
    for (int pivot = 0; pivot < 6; pivot++) {
      for (int r = pivot + 1; r < 6; r++) {
        double factor = system[pivot][r] / system[pivot][pivot];
        for (int c = r; c < 7; c++) {
          system[r][c] -= factor * system[pivot][c];
        }
      }
    }
    for (int r = 5; r >= 0; r--) {
      for (int c = r + 1; c < 6; c++) {
        system[r][6] -= system[r][c] * system[c][6];
      }
      system[r][6] /= system[r][r];
    }
    double longest = 0;
    for (int j = 0; j < move.length; j++) {
      move[j] = 0;
      for (int r = 0; r < 6; r++) {
        move[j] += jacobian[r][j] * system[r][6];
      }
      longest = Math.max(longest, Math.abs(move[j]));
    }
    return longest;
  }
}
