package dev.cover.internal.collision;

import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.Movable;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * An obstacle at one pose. A mesh counts as its convex hull.
 *
 * @param clearance the gap to keep from it, in metres
 */
public record PlacedObstacle(
    String name, Shape shape, AffineTransformMatrix3D X_WS, double clearance) {

  /** A movable obstacle at x, y, z and yaw; its tolerance is added to the clearance. */
  public static PlacedObstacle of(Movable obstacle, double[] xyzYaw, double clearance) {
    return new PlacedObstacle(
        obstacle.name(), obstacle.shape(), Poses.upright(xyzYaw), clearance + obstacle.tolerance());
  }

  /** The same, with more clearance asked for. */
  public PlacedObstacle inflated(double by) {
    return new PlacedObstacle(name, shape, X_WS, clearance + by);
  }
}
