package dev.cover.internal.motion;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Waypoints joined by straight lines, with each corner cut by a quartic whose curvature vanishes at
 * both ends. The lines and blends are the roadmap's edges.
 *
 * @param waypoints no two neighbours are equal; a single one is a path that does not move
 * @param blends for each waypoint, how much of each adjoining leg its blend takes, in seconds at
 *     top speed. Zero means a stop, and both ends have one
 */
public record BlendedPath(Robot robot, List<double[]> waypoints, double[] blends) {
  private static final double SAME = 1e-12;

  /** A waypoint this near the line between its neighbours is no corner, in radians. */
  private static final double STRAIGHT = 1e-9;

  /** A blend takes at most this share of a leg. */
  private static final double MAX_SEGMENT_FRACTION = 0.46;

  /** Tuning: a controller follows less acceleration than the joints allow, so blends are wider. */
  private static final double WIDENING_WITH_FEEDFORWARD = 1.5;

  private static final double WIDENING_WITHOUT = 4;

  private static final int MAX_SHRINKS = 24;

  /** The path as given, stopping at each corner. */
  public static BlendedPath stopping(Robot robot, List<double[]> waypoints) {
    List<double[]> corners = new ArrayList<>();
    for (double[] q : waypoints) {
      int size = corners.size();
      if (size > 0 && JointSpace.distance(corners.getLast(), q) < SAME) {
        continue;
      }
      if (size > 1 && isOnLine(corners.get(size - 2), corners.getLast(), q)) {
        corners.removeLast();
      }
      corners.add(q);
    }
    return new BlendedPath(robot, corners, new double[corners.size()]);
  }

  /** Blends each corner of a free polyline as widely as is useful and proved free. */
  public static Optional<BlendedPath> smooth(CollisionChecker checker, List<double[]> waypoints) {
    BlendedPath path = stopping(checker.robot(), waypoints);
    for (int i = 1; i + 1 < path.blends.length; i++) {
      if (!path.blendCorner(checker, i, Double.POSITIVE_INFINITY)) {
        return Optional.empty();
      }
    }
    return Optional.of(path);
  }

  /**
   * Sets one blend as wide as is useful and proved free, up to {@code widest}; false if none is.
   */
  public boolean blendCorner(CollisionChecker checker, int index, double widest) {
    LinearSegment in = segment(index - 1);
    LinearSegment out = segment(index);
    Arm arm = checker.shape().arm();
    double widening =
        arm.controller()
            .map(c -> c.feedforward() ? WIDENING_WITH_FEEDFORWARD : WIDENING_WITHOUT)
            .orElse(1.0);
    double atFullSpeed =
        TimeParameterization.fullSpeedBlend(
            robot, in, out, JerkLimit.of(arm), waypoints.get(index));
    double useful = Math.min(widest, widening * atFullSpeed);
    blends[index] = Math.min(useful, MAX_SEGMENT_FRACTION * Math.min(in.length(), out.length()));
    for (int shrinks = 0; !checker.isFree(blend(index)); shrinks++) {
      if (shrinks == MAX_SHRINKS) {
        return false;
      }
      blends[index] *= 0.7;
    }
    return true;
  }

  /** The lines and blends, in order. */
  public List<Curve> edges() {
    if (waypoints.size() == 1) {
      return List.of(Curve.point(waypoints.getFirst()));
    }
    List<Curve> edges = new ArrayList<>();
    for (int i = 0; i + 1 < waypoints.size(); i++) {
      if (blends[i] > 0) {
        edges.add(blend(i));
      }
      edges.add(Curve.line(exit(i), entry(i + 1)));
    }
    return edges;
  }

  /** The waypoints of the path that has these {@link #edges}. */
  public static List<double[]> waypointsOf(List<Curve> edges) {
    List<double[]> waypoints = new ArrayList<>();
    for (int i = 0; i < edges.size(); i++) {
      Curve edge = edges.get(i);
      if (edge.degree() > 1) {
        waypoints.add(edge.control()[edge.degree() / 2]);
      } else if (i == 0 || edges.get(i - 1).degree() <= 1) {
        waypoints.add(edge.start());
      }
    }
    edges.reversed().stream().limit(1).forEach(last -> waypoints.add(last.end()));
    return waypoints;
  }

  /** The quickest timing that we know, which lies exactly on the edges. */
  public Trajectory trajectory(JerkLimit jerk) {
    return TimeParameterization.of(this, jerk);
  }

  LinearSegment segment(int index) {
    return LinearSegment.between(robot, waypoints.get(index), waypoints.get(index + 1));
  }

  /** Where the path leaves the line that leads to a waypoint. */
  double[] entry(int index) {
    return towards(index, index - 1);
  }

  /** Where it joins the line that leads away. */
  double[] exit(int index) {
    return towards(index, index + 1);
  }

  private double[] towards(int index, int neighbour) {
    if (blends[index] == 0) {
      return waypoints.get(index);
    }
    double fraction = blends[index] / segment(Math.min(index, neighbour)).length();
    return JointSpace.between(waypoints.get(index), waypoints.get(neighbour), fraction);
  }

  private Curve blend(int index) {
    double[] entry = entry(index);
    double[] corner = waypoints.get(index);
    double[] exit = exit(index);
    return new Curve(
        new double[][] {
          entry,
          JointSpace.between(entry, corner, 0.5),
          corner,
          JointSpace.between(corner, exit, 0.5),
          exit
        });
  }

  private static boolean isOnLine(double[] from, double[] q, double[] to) {
    double before = JointSpace.distance(from, q);
    double fraction = before / (before + JointSpace.distance(q, to));
    return JointSpace.distance(JointSpace.between(from, to, fraction), q)
        < STRAIGHT * (1 - fraction);
  }
}
