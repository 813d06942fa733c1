package dev.cover.internal.roadmap;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is stored for one move of a task. All of it is advice: a lookup proves whatever it uses.
 *
 * @param postures where inverse kinematics starts for a grasp
 * @param releases the configurations at which the object is let go on a fixed support
 * @param placings where inverse kinematics starts for a release on a movable one; otherwise null
 * @param routes for each step, the ways round that were needed while building
 */
public record CycleLibrary(
    PostureGrid postures,
    List<Release> releases,
    @Nullable PostureGrid placings,
    List<List<Route>> routes) {

  /**
   * The arm with the object on a spot.
   *
   * @param heading the object's yaw there, plus the turn of the grasp
   */
  public record Release(int grasp, int spot, double heading, double[] q) {}

  /**
   * A polyline that once joined two configurations. A lookup replaces both ends with its own.
   *
   * @param waypoints from the end of a straight stretch to a start, a release or a goal
   */
  public record Route(double[][] waypoints) {}

  public CycleLibrary withRoutes(List<List<Route>> others) {
    return new CycleLibrary(postures, releases, placings, others);
  }

  public int routeCount() {
    return routes.stream().mapToInt(List::size).sum();
  }

  public int postureCount() {
    return postures.count() + (placings == null ? 0 : placings.count());
  }
}
