package dev.cover.internal.robot;

import java.util.List;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * What an arm weighs during one task, and what moves it.
 *
 * @param bodies for each axis, all that is fixed to the frame that it carries, but for the load
 * @param drives for each commanded joint
 * @param controller present if motions are to be timed for one
 */
public record ArmDynamics(
    List<Inertia> bodies, List<Drive> drives, Load load, Optional<PdController> controller) {

  /** A held object, as a mass in kg at a point in the tool's frame. */
  public record Load(double mass, Vector3D p_T) {
    public static final Load NONE = new Load(0, Vector3D.ZERO);
  }

  public ArmDynamics with(Load other) {
    return new ArmDynamics(bodies, drives, other, controller);
  }

  public ArmDynamics with(PdController other) {
    return new ArmDynamics(bodies, drives, load, Optional.of(other));
  }
}
