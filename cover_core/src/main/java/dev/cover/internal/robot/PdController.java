package dev.cover.internal.robot;

/**
 * The arm's joint controller. It compensates the arm's own weight, but not a load's.
 *
 * @param stiffness of each joint, in Nm/rad
 * @param damping of each joint, in Nm s/rad
 * @param feedforward whether it adds a trajectory's efforts to its command
 * @param maxDeviation how far the arm may stray from a path, in metres: the scene's clearance
 */
public record PdController(
    double[] stiffness, double[] damping, boolean feedforward, double maxDeviation) {
  public PdController withFeedforward() {
    return new PdController(stiffness, damping, true, maxDeviation);
  }
}
