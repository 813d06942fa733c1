package dev.cover.internal.builder.setup;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Paths made elsewhere. Polylines that share a waypoint form a graph. */
public record GivenPaths(List<Polyline> polylines) {
  public static final GivenPaths NONE = new GivenPaths(List.of());

  /**
   * Waypoints joined by straight lines, in the order of the robot's joints.
   *
   * @param origin where it is written, for messages
   */
  public record Polyline(String origin, List<double[]> waypoints) {}

  /** The corners of an earlier roadmap's paths, which must be for the same joints. */
  public static GivenPaths of(StoredRoadmap earlier, Robot robot) {
    if (!earlier.scene().robot().jointNames().equals(robot.jointNames())) {
      throw new BadInputException(
          "the earlier roadmap moves the joints %s, but this scene's robot has %s. Build without it"
              .formatted(earlier.scene().robot().jointNames(), robot.jointNames()));
    }
    List<Polyline> polylines = new ArrayList<>();
    for (PathRoadmap task : earlier.pathTasks()) {
      for (int r = 0; r < task.paths().size(); r++) {
        List<Curve> edges =
            Arrays.stream(task.paths().get(r).edges()).mapToObj(task.edges()::get).toList();
        String origin =
            "path %d of the earlier roadmap's task '%s'".formatted(r, task.task().name());
        polylines.add(new Polyline(origin, BlendedPath.waypointsOf(edges)));
      }
    }
    return new GivenPaths(polylines);
  }
}
