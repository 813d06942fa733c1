package dev.cover.internal.roadmap;

import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.List;

/**
 * The pose of an obstacle's region that stands for a report.
 *
 * @param excess in metres. Every pose of the region that is within the tolerance of the report is
 *     within the tolerance plus this of {@code xyzYaw}. It is zero unless the obstacle can turn and
 *     the report had to be moved
 */
public record SnappedPose(Movable obstacle, double[] xyzYaw, double excess) {
  /** A pose, in or out of the region, with an excess that covers a tilt by the sine of its half. */
  public static SnappedPose upright(Movable obstacle, double[] xyzYaw, double halfTiltSine) {
    Convex solid = Convex.of(obstacle.shape(), Poses.IDENTITY);
    double[] corners = solid.boxCorners();
    double radius = 0;
    for (int i = 0; i < corners.length; i += 3) {
      radius = Math.max(radius, Convex.norm(corners[i], corners[i + 1], corners[i + 2]));
    }
    return new SnappedPose(obstacle, xyzYaw, 2 * (radius + solid.rounding()) * halfTiltSine);
  }

  /** A body whose clearance, once kept, leaves {@code clearance} to every possible true pose. */
  public PlacedObstacle enclosing(double clearance) {
    return PlacedObstacle.of(obstacle, xyzYaw, clearance).inflated(excess);
  }

  /** The same in its true form, if it has parts. */
  public Obstacles inTrueForm(double clearance) {
    double gap = clearance + obstacle.tolerance() + excess;
    return new Obstacles(
        obstacle.patchesAt(xyzYaw).stream()
            .map(patch -> new Obstacles.Piece(obstacle.name(), patch, gap, List.of()))
            .toList());
  }

  /** The same with more excess. */
  public SnappedPose widened(double metres) {
    return new SnappedPose(obstacle, xyzYaw, excess + metres);
  }

  /**
   * The metres by which another pose of the same obstacle must be {@linkplain #widened widened} to
   * enclose this one. Zero or less if it does already.
   */
  public double beyond(SnappedPose other) {
    double[] at = other.xyzYaw;
    double shift = Convex.norm(xyzYaw[0] - at[0], xyzYaw[1] - at[1], xyzYaw[2] - at[2]);
    double turn = xyzYaw[Region.YAW] - at[Region.YAW];
    double period = turn == 0 ? 0 : PoseSpace.of(obstacle).yawPeriod();
    if (period > 0) {
      shift += Extent.of(obstacle.shape()).lever() * Math.abs(Math.IEEEremainder(turn, period));
    }
    return shift + excess - other.excess;
  }
}
