package dev.cover.internal.builder;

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
}
