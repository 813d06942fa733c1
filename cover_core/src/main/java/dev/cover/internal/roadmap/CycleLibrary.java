package dev.cover.internal.roadmap;

import java.util.List;

/**
 * What a pick-and-place task stores. All of it is advice: a lookup proves whatever it uses.
 *
 * @param postures where inverse kinematics starts for a grasp
 * @param releases the configurations at which the object is let go
 * @param routes for each step, the ways round that were needed while building
 * @param graspable the sampled share of arrangements in which a lookup found some grasp and some
 *     release whose straight stretches are free
 */
public record CycleLibrary(
    PostureGrid postures,
    List<Release> releases,
    List<List<Route>> routes,
    Coverage.Estimate graspable) {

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
    return new CycleLibrary(postures, releases, others, graspable);
  }

  public int routeCount() {
    return routes.stream().mapToInt(List::size).sum();
  }
}
