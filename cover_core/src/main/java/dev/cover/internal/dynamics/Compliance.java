package dev.cover.internal.dynamics;

import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.PdController;

/**
 * How the controlled arm gives way near one configuration. Its error e, the command less the arm,
 * obeys {@code M e'' + D e' + K e = r}, where D and K are the gains, and r is the torque that the
 * motion needs and nothing supplies in advance. Immutable.
 */
public final class Compliance {
  /** The share by which the arm and its load may be lighter or heavier than their model. */
  public static final double MASS_ERROR = 0.1;

  /** Tuning: the seconds by which {@link #step} advances. */
  public static final double STEP = 0.0125;

  private final PdController controller;
  private final int joints;
  private final double[] positions;
  private final double[][] jacobian;

  /** The matrix of the trapezoid rule, {@code M + D h/2 + K h²/4}, factored as L D Lᵀ by rows. */
  private final double[] factors;

  public Compliance(Landmarks landmarks, PdController controller, InverseDynamics placed) {
    this.controller = controller;
    joints = controller.stiffness().length;
    positions = new double[landmarks.size()];
    jacobian = new double[joints][positions.length];
    landmarks.locate(placed, positions, jacobian);
    factors = new double[joints * joints];
    placed.massMatrix(factors);
    for (int i = 0; i < factors.length; i++) {
      factors[i] *= 1 + MASS_ERROR; // The heavier arm is the less damped.
    }
    for (int j = 0; j < joints; j++) {
      factors[joints * j + j] +=
          STEP * (controller.damping()[j] / 2 + STEP * controller.stiffness()[j] / 4);
    }
    factor();
  }

  /**
   * The shares of the model's torque that a controller may have to find by yielding. Feed-forward
   * leaves it only the model's error, of either sign.
   */
  public static double[] unsuppliedShares(PdController controller) {
    return controller.feedforward()
        ? new double[] {MASS_ERROR, -MASS_ERROR}
        : new double[] {1 + MASS_ERROR};
  }

  /**
   * How far an arm strays however slowly it moves, in metres: its load's sag, and what friction
   * adds. Friction may act either way at each joint, so those shares add in squares.
   */
  public static double leastDeviation(Plant plant, double[] q) {
    ArmDynamics dynamics = plant.dynamics().orElseThrow();
    PdController controller = plant.controller().orElseThrow();
    InverseDynamics model = new InverseDynamics(plant.robot(), dynamics);
    model.place(q);
    Compliance compliance = new Compliance(plant.landmarks(), controller, model);
    double[] weight = new double[q.length];
    model.addLoadWeight(weight);
    double squares = 0;
    for (int j = 0; j < q.length; j++) {
      double yield = dynamics.drives().get(j).friction() / controller.stiffness()[j];
      double shift = yield * Landmarks.furthest(compliance.jacobian[j]);
      squares += shift * shift;
    }
    return Landmarks.furthest(compliance.steadyShifts(weight)) + Math.sqrt(squares);
  }

  /** Where the landmarks are. The caller must not write to it. */
  public double[] positions() {
    return positions;
  }

  /** Adds how the landmarks move when the joints move a little, times a factor. */
  public void addShifts(double[] jointShifts, double factor, double[] shifts) {
    for (int j = 0; j < joints; j++) {
      double[] column = jacobian[j];
      double amount = factor * jointShifts[j];
      for (int i = 0; i < shifts.length; i++) {
        shifts[i] += amount * column[i];
      }
    }
  }

  /** How far the landmarks fall behind, at worst, if a motion needs these torques for long. */
  public double[] steadyShifts(double[] torques) {
    double[] error = new double[joints];
    for (int j = 0; j < joints; j++) {
      error[j] = torques[j] / controller.stiffness()[j];
    }
    double[] shifts = new double[positions.length];
    addShifts(error, unsuppliedShares(controller)[0], shifts);
    return shifts;
  }

  /**
   * Advances an error and its rate by the trapezoid rule, which is stable for any gains.
   *
   * @param unsupplied the torque r in the middle of the step; overwritten
   */
  public void step(double[] error, double[] rate, double[] unsupplied) {
    double[] change = unsupplied;
    for (int j = 0; j < joints; j++) {
      double spring = controller.stiffness()[j] * (error[j] + rate[j] * STEP / 2);
      change[j] = STEP * (unsupplied[j] - spring - controller.damping()[j] * rate[j]);
      for (int k = 0; k < j; k++) {
        change[j] -= factors[joints * j + k] * change[k];
      }
    }
    for (int j = joints - 1; j >= 0; j--) {
      change[j] /= factors[joints * j + j];
      for (int k = j + 1; k < joints; k++) {
        change[j] -= factors[joints * k + j] * change[k];
      }
      error[j] += STEP * (rate[j] + change[j] / 2);
      rate[j] += change[j];
    }
  }

  private void factor() {
    for (int j = 0; j < joints; j++) {
      for (int k = 0; k <= j; k++) {
        double sum = factors[joints * j + k];
        for (int i = 0; i < k; i++) {
          sum -= factors[joints * j + i] * factors[joints * k + i] * factors[joints * i + i];
        }
        factors[joints * j + k] = k == j ? sum : sum / factors[joints * k + k];
      }
    }
  }
}
