package dev.cover.internal.exchange;

import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.ContactAdvice;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.FixedBody;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * An arm and what is around it, for a scene that is to be written. Poses are in the base frame.
 *
 * @param fixed without the URDF's scenery
 * @param fingers their opening, unless it is left to the default
 * @param held in the tool's frame
 */
record Workcell(
    ArmDescription description,
    List<FixedBody> fixed,
    List<Obstacle> movable,
    OptionalDouble fingers,
    Optional<PosedShape> held) {

  /** A movable obstacle, upright at x, y, z and yaw, or up to {@code reach} away along x and y. */
  record Obstacle(String name, Shape shape, double[] xyzYaw, double reach) {}

  RobotModel model() {
    return description.model();
  }

  double opening() {
    return fingers.orElseGet(model()::defaultOpening);
  }

  Arm arm(double selfClearance) {
    return model()
        .arm(opening(), held.map(h -> new RobotModel.Held(h.shape(), h.X_AS(), 0)), selfClearance);
  }

  List<FixedBody> scenery(double clearance) {
    return FixedBody.sceneryOf(model(), opening(), clearance);
  }

  /** A contact at a pose, with its remedies. {@code bodies} include the scenery. */
  String advise(Contact contact, List<FixedBody> bodies) {
    return ContactAdvice.on(contact, "Move the pose", model().srdfSource(), arm(0), bodies);
  }

  Workcell with(List<FixedBody> otherFixed, List<Obstacle> otherMovable) {
    return new Workcell(description, otherFixed, otherMovable, fingers, held);
  }
}
