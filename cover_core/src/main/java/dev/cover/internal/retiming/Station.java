package dev.cover.internal.retiming;

import dev.cover.internal.dynamics.Compliance;
import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.dynamics.Landmarks;
import dev.cover.internal.dynamics.Plant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an arm needs at one place of a trajectory, at whatever rate it is played. At a rate r with
 * slope s, the joints' acceleration is {@code acceleration r² + velocity s}, and their torque is
 * {@code inertial r² + momentum s + weight}. So both are linear in r² and s, and so is the steady
 * shift of each landmark. Immutable.
 */
final class Station {
  final double[] velocity;
  final double[] acceleration;
  final double[] inertial;
  final double[] momentum;
  final double[] weight;
  final double[] loadWeight;

  private final @Nullable Compliance compliance;

  /** Each landmark's steady shift across the path: per r², per s, and from the load's weight. */
  private final double[] byRate;

  private final double[] bySlope;
  private final double[] byLoad;

  /** The load's whole sag, in metres. */
  final double sag;

  Station(Plant plant, InverseDynamics model, TrajectorySampler state) {
    int joints = state.position.length;
    velocity = state.velocity.clone();
    acceleration = state.acceleration.clone();
    inertial = new double[joints];
    momentum = new double[joints];
    weight = new double[joints];
    loadWeight = new double[joints];
    model.place(state.position);
    model.inertialTorques(velocity, acceleration, inertial);
    model.inertialTorques(new double[joints], velocity, momentum);
    model.addWeight(weight);
    model.addLoadWeight(loadWeight);
    compliance =
        plant.controller().map(c -> new Compliance(plant.landmarks(), c, model)).orElse(null);
    if (compliance == null) {
      byRate = bySlope = byLoad = new double[0];
      sag = 0;
      return;
    }
    double[] tangent = new double[plant.landmarks().size()];
    compliance.addShifts(velocity, 1, tangent);
    double[] sagging = compliance.steadyShifts(loadWeight);
    sag = Landmarks.furthest(sagging);
    byRate = across(tangent, compliance.steadyShifts(inertial));
    bySlope = across(tangent, compliance.steadyShifts(momentum));
    byLoad = across(tangent, sagging);
  }

  /** There is one if the arm has a controller. */
  Compliance compliance() {
    return Objects.requireNonNull(compliance);
  }

  /** The greatest r² at which, with no slope, no landmark's steady shift passes a distance. */
  double maxSquaredRate(double distance) {
    double most = Double.POSITIVE_INFINITY;
    for (int at = 0; at < byRate.length; at += 3) {
      most = Math.min(most, extreme(at, byRate, 0, 1, distance));
    }
    return most;
  }

  /** The greatest magnitude of slope, of one sign, at which none does. It may be zero. */
  double maxSlope(double squaredRate, int sign, double distance) {
    double most = Double.POSITIVE_INFINITY;
    for (int at = 0; at < byRate.length; at += 3) {
      most = Math.min(most, extreme(at, bySlope, squaredRate, sign, distance));
    }
    return most;
  }

  /**
   * How far a landmark's shift can go along a direction, from where it is at a steady rate, before
   * it leaves a ball: the greater root of a quadratic. If it misses the ball, where it is nearest.
   */
  private double extreme(int at, double[] direction, double squaredRate, int sign, double radius) {
    double a = 0;
    double b = 0;
    double c = -radius * radius;
    for (int i = at; i < at + 3; i++) {
      double steady = byRate[i] * squaredRate + byLoad[i];
      a += direction[i] * direction[i];
      b += sign * direction[i] * steady;
      c += steady * steady;
    }
    return a > 0
        ? Math.max(0, (Math.sqrt(Math.max(0, b * b - a * c)) - b) / a)
        : Double.POSITIVE_INFINITY;
  }

  /** Takes from some shifts the part that is mere lag along the path. */
  private static double[] across(double[] tangent, double[] shifts) {
    double along = 0;
    double squared = 0;
    for (int i = 0; i < shifts.length; i++) {
      along += tangent[i] * shifts[i];
      squared += tangent[i] * tangent[i];
    }
    double lag = squared > 0 ? along / squared : 0;
    for (int i = 0; i < shifts.length; i++) {
      shifts[i] -= lag * tangent[i];
    }
    return shifts;
  }
}
