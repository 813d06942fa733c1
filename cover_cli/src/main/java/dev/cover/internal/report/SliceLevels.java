package dev.cover.internal.report;

import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The heights and yaws that the page offers for one obstacle. Keeping to a few lets it leave out
 * the rest of a large tree.
 *
 * @param z ascending; empty if any height in the region is offered
 * @param yaw the same for yaw
 */
record SliceLevels(double[] z, double[] yaw) {
  private static final int[] COUNTS = {0, 24, 12, 6, 3, 1};

  /** For each obstacle, the most stops with which all trees fit in so many bytes. */
  static List<SliceLevels> fitting(StoredRoadmap roadmap, int maxBytes) {
    List<Movable> obstacles = roadmap.scene().movable();
    List<SliceLevels> levels = List.of();
    for (int count : COUNTS) {
      levels = obstacles.stream().map(obstacle -> of(obstacle, count)).toList();
      long bytes = 0;
      for (PathRoadmap task : roadmap.pathTasks()) {
        for (int i = 0; i < obstacles.size(); i++) {
          bytes += new PageTree(task.trees().get(i), levels.get(i)).size();
        }
      }
      if (bytes <= maxBytes) {
        break;
      }
    }
    return levels;
  }

  private static SliceLevels of(Movable obstacle, int count) {
    PoseSpace space = PoseSpace.of(obstacle);
    return new SliceLevels(spread(space, 2, count), spread(space, Region.YAW, count));
  }

  private static double[] spread(PoseSpace space, int coordinate, int count) {
    double width = space.width()[coordinate];
    double steps = Math.pow(10, 3 - Math.floor(Math.log10(width)));
    return IntStream.range(0, width > 0 ? count : 0)
        .mapToDouble(i -> space.low()[coordinate] + (i + 0.5) / count * width)
        .map(value -> Math.rint(value * steps) / steps)
        .toArray();
  }

  /** The stops of x, y, z or yaw, numbered 0 to 3. */
  double[] along(int coordinate) {
    return coordinate < 2 ? new double[0] : coordinate == 2 ? z : yaw;
  }

  /** A pose that the page can show, near the given one. */
  double[] nearest(Region region, double[] xyzYaw) {
    double[] pose = new double[4];
    for (int c = 0; c < pose.length; c++) {
      Region.Range range = region.range(c);
      pose[c] = Math.clamp(Math.rint(xyzYaw[c] * 1e3) / 1e3, range.low(), range.high());
      double least = Double.POSITIVE_INFINITY;
      for (double stop : along(c)) {
        if (Math.abs(stop - xyzYaw[c]) < least) {
          least = Math.abs(stop - xyzYaw[c]);
          pose[c] = stop;
        }
      }
    }
    return pose;
  }
}
