package dev.cover.internal.description;

import dev.cover.internal.robot.Drive;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** What is known of the Panda and the FR3 that a URDF does not say. */
public final class Franka {
  /** From each joint's origin to the next one's, in metres. Both arms share them. */
  private static final double[] LINK_LENGTHS = {0, 0.316, 0.0825, 0.39276, 0, 0.088};

  private static final double LENGTH_TOLERANCE = 0.002;

  /** In radians. Joint 6 spans -0.02 to 3.75 on a Panda, and 0.44 to 4.62 at most on an FR3. */
  private static final double PANDA_WRIST_BELOW = 4;

  private static final double FR3_WRIST_ABOVE = 0.25;

  /** Franka's limit for every joint, in Nm/s. */
  private static final double MAX_TORQUE_RATE = 1000;

  /** Estimates, in kg m² and Nm: Franka publishes neither. */
  private static final double ROTOR_INERTIA = 0.1;

  private static final double[] FRICTION = {0.3, 0.3, 0.3, 0.3, 0.1, 0.1, 0.05};

  private Franka() {}

  /** The gains that Franka's ROS packages ship, if the robot is a Franka. */
  public static Optional<PdController> stockController(Robot robot, double maxDeviation) {
    double[] stiffness = {600, 600, 600, 600, 250, 150, 50};
    double[] damping = {30, 30, 30, 30, 10, 10, 5};
    return Optional.of(new PdController(stiffness, damping, /* feedforward= */ false, maxDeviation))
        .filter(_ -> matches(robot));
  }

  /** A joint's drive, but for its limit of torque. */
  static Drive drive(int joint) {
    return new Drive(Double.POSITIVE_INFINITY, MAX_TORQUE_RATE, ROTOR_INERTIA, FRICTION[joint]);
  }

  /** Goes by the chain, since a URDF may give a Franka any name. */
  static boolean matches(Robot robot) {
    return robot.joints().size() == FRICTION.length
        && robot.chain().size() == FRICTION.length
        && hasLengths(axis -> length(robot, axis));
  }

  /** The seven joints of a Franka within a chain, which may begin with a rail; or else none. */
  static List<UrdfJoint> jointsIn(List<UrdfJoint> chain, Urdf urdf) {
    for (int first = 0; first + FRICTION.length <= chain.size(); first++) {
      List<UrdfJoint> seven = chain.subList(first, first + FRICTION.length);
      if (hasLengths(axis -> length(urdf, seven.get(axis)))) {
        return seven;
      }
    }
    return List.of();
  }

  /** Whether the sixth of those joints goes where only an FR3's can. */
  static boolean isFr3(List<UrdfJoint> seven) {
    return seven.get(5).upper() > PANDA_WRIST_BELOW;
  }

  /** Whether it goes where only a Panda's can. */
  static boolean isPanda(List<UrdfJoint> seven) {
    return seven.get(5).lower() < FR3_WRIST_ABOVE;
  }

  private static boolean hasLengths(IntToDoubleFunction lengthBefore) {
    return IntStream.range(0, LINK_LENGTHS.length)
        .allMatch(
            k -> Math.abs(lengthBefore.applyAsDouble(k + 1) - LINK_LENGTHS[k]) < LENGTH_TOLERANCE);
  }

  /** From the moving joint before this one. */
  private static double length(Urdf urdf, UrdfJoint joint) {
    Vector3D origin = joint.X_PC().apply(Vector3D.ZERO);
    for (UrdfJoint before : urdf.pathTo(joint.parent()).reversed()) {
      if (before.moves()) {
        break;
      }
      origin = before.X_PC().apply(origin);
    }
    return origin.norm();
  }

  private static double length(Robot robot, int axis) {
    return robot.chain().get(axis).X_PF().apply(Vector3D.ZERO).norm();
  }
}
