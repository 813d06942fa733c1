package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;

/**
 * An obstacle that stands upright anywhere in its region. A mesh is avoided as its convex hull.
 *
 * @param tolerance perception error in metres; the shape is inflated by it
 * @param mass in kg, at its frame's origin; it counts only while the object is carried
 */
public record Movable(String name, Shape shape, Region region, double tolerance, double mass) {
  /** An obstacle that is never carried. */
  public Movable(String name, Shape shape, Region region, double tolerance) {
    this(name, shape, region, tolerance, 0);
  }

  /** Its hull at x, y, z and yaw, at its own size. */
  public Convex solidAt(double[] xyzYaw) {
    return Convex.of(shape, Poses.upright(xyzYaw));
  }
}
