package dev.cover.internal.plan;

import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * An object in the hand.
 *
 * @param object its number in the question
 * @param turn of the grasp, about the object's z axis
 * @param excess metres by which it may be further from its place in the hand than its tolerance
 */
public record Held(int object, Movable kind, PickAndPlace.Grasp grasp, double turn, double excess) {
  /** The object in the tool's frame. */
  public AffineTransformMatrix3D X_TO() {
    return grasp.X_OT(turn).inverse();
  }

  public Held withExcess(double metres) {
    return new Held(object, kind, grasp, turn, metres);
  }
}
