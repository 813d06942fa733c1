package dev.cover.internal.exchange;

import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.RobotModel;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.NamedPose;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A MoveIt scene and request in our terms. Poses are in the robot's base frame.
 *
 * @param preset the robot's name in a scene file
 * @param held in the tool's frame
 */
record MoveItProblem(
    String preset,
    RobotModel model,
    List<FixedBody> fixed,
    List<Obstacle> movable,
    NamedPose start,
    List<NamedPose> goals,
    double fingers,
    Optional<PosedShape> held) {

  /** A movable obstacle, standing upright at x, y, z and yaw. */
  record Obstacle(String name, Shape shape, double[] xyzYaw) {}

  List<NamedPose> poses() {
    return Stream.concat(Stream.of(start), goals.stream()).toList();
  }

  /** The arm, with every pair of its parts to be kept {@code selfClearance} apart. */
  Arm arm(double selfClearance) {
    Arm arm = model.arm(fingers, held.map(h -> new RobotModel.Held(h.shape(), h.X_AS(), 0)), 0);
    return new Arm(
        arm.robot(),
        arm.parts(),
        arm.pairs().stream().map(p -> new Arm.Pair(p.first(), p.second(), selfClearance)).toList(),
        arm.fingers());
  }
}
