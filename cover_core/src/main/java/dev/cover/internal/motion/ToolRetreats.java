package dev.cover.internal.motion;

import dev.cover.internal.robot.InverseKinematics;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Straight moves of the tool that do not turn it. A hand in a shelf or a bin can make hardly any
 * move that is straight in joint space, but it can slide out. One instance serves one thread.
 */
final class ToolRetreats {
  /**
   * Tuning: in metres. Over so short a leg, a line in joint space keeps the tool nearly straight.
   */
  private static final double LEG = 0.07;

  /** Tuning: a search needs only a rough solution, in metres and radians, and needs it soon. */
  private static final double TOLERANCE = 3e-3;

  private static final int MAX_STEPS = 4;

  private final Kinematics kinematics;
  private final InverseKinematics solver;

  ToolRetreats(Robot robot) {
    kinematics = new Kinematics(robot);
    solver = new InverseKinematics(robot, TOLERANCE, MAX_STEPS);
  }

  /** A random leg, most often backwards along the tool's z axis, upwards, or between the two. */
  Vector3D leg(double[] q, SplittableRandom random) {
    Vector3D back = kinematics.toolPose(q).applyVector(Vector3D.Unit.MINUS_Z);
    Vector3D noise =
        Vector3D.of(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    Vector3D direction =
        switch (random.nextInt(4)) {
          case 0 -> back.add(0.1, noise);
          case 1 -> Vector3D.Unit.PLUS_Z.add(0.1, noise);
          case 2 -> back.add(0.4, noise);
          default -> noise;
        };
    return direction.withNorm(LEG);
  }

  /** The configuration near {@code q} in which the tool has moved by a leg. */
  Optional<double[]> after(double[] q, Vector3D leg) {
    AffineTransformMatrix3D X_WT = kinematics.toolPose(q).translate(leg);
    return solver.solve(X_WT, q);
  }
}
