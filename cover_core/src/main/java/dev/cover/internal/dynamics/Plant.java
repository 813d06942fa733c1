package dev.cover.internal.dynamics;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.robot.Robot;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * An arm as timing sees it. Immutable, and worth keeping, since its shapes take time to read.
 *
 * @param dynamics empty if its masses are unknown
 * @param levers for each joint, a bound on the metres that any point of the arm moves per unit
 */
public record Plant(
    Robot robot, Optional<ArmDynamics> dynamics, Landmarks landmarks, double[] levers) {

  public static Plant of(Arm arm) {
    return of(new ArmShape(arm));
  }

  public static Plant of(ArmShape shape) {
    Arm arm = shape.arm();
    return new Plant(arm.robot(), arm.dynamics(), new Landmarks(shape), leversOf(shape));
  }

  public Optional<PdController> controller() {
    return dynamics.flatMap(ArmDynamics::controller);
  }

  /** The same arm with another load, if its masses are known. */
  public Plant with(ArmDynamics.Load load) {
    return new Plant(robot, dynamics.map(known -> known.with(load)), landmarks, levers);
  }

  /** The same arm under another controller, if its masses are known. */
  public Plant with(PdController controller) {
    return new Plant(robot, dynamics.map(known -> known.with(controller)), landmarks, levers);
  }

  /**
   * No point is further from an axis than the links between them laid end to end, with every slide
   * at its longest, and then the furthest point of the part from its own frame.
   */
  private static double[] leversOf(ArmShape shape) {
    Robot robot = shape.arm().robot();
    double[] reach = new double[robot.chain().size() + 1];
    reach[reach.length - 1] = robot.X_FT().apply(Vector3D.ZERO).norm();
    for (int part = 0; part < shape.parts(); part++) {
      Convex core = shape.core(part);
      double centre = Convex.norm(core.centre(0), core.centre(1), core.centre(2));
      int frame = shape.frame(part);
      reach[frame] = Math.max(reach[frame], centre + core.radius() + core.outerRounding());
    }
    double[] levers = new double[robot.joints().size()];
    for (int k = robot.chain().size() - 1; k >= 0; k--) {
      Axis axis = robot.chain().get(k);
      Joint joint = robot.joints().get(axis.joint());
      double gear = Math.abs(axis.multiplier());
      levers[axis.joint()] += gear * (axis.prismatic() ? 1 : reach[k + 1]);
      double stroke = gear * Math.max(-joint.lower(), joint.upper()) + Math.abs(axis.offset());
      double link = axis.X_PF().apply(Vector3D.ZERO).norm() + (axis.prismatic() ? stroke : 0);
      reach[k] = Math.max(reach[k], link + reach[k + 1]);
    }
    return levers;
  }
}
