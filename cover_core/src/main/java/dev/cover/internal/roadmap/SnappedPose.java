package dev.cover.internal.roadmap;

import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.scene.Movable;

/**
 * The pose of an obstacle's region that stands for a report.
 *
 * @param excess in metres. Every pose of the region that is within the tolerance of the report is
 *     within the tolerance plus this of {@code xyzYaw}. It is zero unless the obstacle can turn and
 *     the report had to be moved
 */
public record SnappedPose(Movable obstacle, double[] xyzYaw, double excess) {
  /** A body whose clearance, once kept, leaves {@code clearance} to every possible true pose. */
  public PlacedObstacle enclosing(double clearance) {
    return PlacedObstacle.of(obstacle, xyzYaw, clearance).inflated(excess);
  }
}
