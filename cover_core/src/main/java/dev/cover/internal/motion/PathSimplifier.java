package dev.cover.internal.motion;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.JointSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Makes a free polyline quicker and shorter, keeping its ends and proving every change. */
public final class PathSimplifier {
  /** What a corner costs, in seconds: the arm must slow down for it. */
  private static final double CORNER_COST = 0.04;

  /** What a radian costs beside the time, so that joints with time to spare do not wander. */
  private static final double RADIAN_COST = 0.3;

  private static final double MIN_GAIN = 1e-3;

  private final CollisionChecker checker;
  private final SplittableRandom random;
  private List<double[]> path;

  private PathSimplifier(CollisionChecker checker, List<double[]> path, SplittableRandom random) {
    this.checker = checker;
    this.random = random;
    this.path = new ArrayList<>(path);
  }

  /** Tries about {@code attempts} random changes. */
  public static List<double[]> shorten(
      CollisionChecker checker, List<double[]> path, int attempts, SplittableRandom random) {
    PathSimplifier simplifier = new PathSimplifier(checker, path, random);
    simplifier.skipWaypoints();
    for (int i = 0; i < attempts && simplifier.path.size() > 2; i++) {
      switch (i % 4) {
        case 0 -> simplifier.shortcut();
        case 1 -> simplifier.mergeCorners();
        default -> simplifier.moveCorner();
      }
      if (i % 32 == 31) {
        simplifier.skipWaypoints();
      }
    }
    return simplifier.path;
  }

  private void skipWaypoints() {
    for (int from = 0; from + 2 < path.size(); from++) {
      int to = path.size() - 1;
      while (to > from + 1
          && !replace(from, to, List.of(), Curve.line(path.get(from), path.get(to)))) {
        to -= 1 + (to - from) / 8;
      }
    }
  }

  private void shortcut() {
    int from = random.nextInt(path.size() - 2);
    int to = from + 2 + random.nextInt(Math.min(3, path.size() - from - 2));
    double[] leave = JointSpace.between(path.get(from), path.get(from + 1), random.nextDouble());
    double[] rejoin = JointSpace.between(path.get(to), path.get(to - 1), random.nextDouble());
    // The way to where it leaves, and on from where it rejoins, is part of what is proved already.
    switch (random.nextInt(3)) {
      case 0 -> replace(from, to, List.of(leave), Curve.line(leave, path.get(to)));
      case 1 -> replace(from, to, List.of(rejoin), Curve.line(path.get(from), rejoin));
      default -> replace(from, to, List.of(leave, rejoin), Curve.line(leave, rejoin));
    }
  }

  /** Puts one corner in the place of two, a little further out. */
  private void mergeCorners() {
    if (path.size() < 4) {
      moveCorner();
      return;
    }
    int from = random.nextInt(path.size() - 3);
    double[] middle =
        JointSpace.between(path.get(from + 1), path.get(from + 2), random.nextDouble());
    double[] inside = JointSpace.between(path.get(from), path.get(from + 3), 0.5);
    replaceByCorner(from, from + 3, JointSpace.between(middle, inside, -0.4 * random.nextDouble()));
  }

  /** Draws some joints of a corner towards the line between its neighbours, with a little noise. */
  private void moveCorner() {
    int at = 1 + random.nextInt(path.size() - 2);
    double[] q = path.get(at).clone();
    double before = JointSpace.distance(path.get(at - 1), q);
    double fraction = before / (before + JointSpace.distance(q, path.get(at + 1)) + 1e-12);
    double[] straight = JointSpace.between(path.get(at - 1), path.get(at + 1), fraction);
    double pull = random.nextDouble();
    double noise = random.nextBoolean() ? 0 : pull * JointSpace.distance(q, straight) / 3;
    int only = random.nextInt(2 * q.length);
    for (int j = 0; j < q.length; j++) {
      if (only < q.length ? j == only : random.nextInt(4) > 0) {
        q[j] += (only < q.length ? pull : pull * pull) * (straight[j] - q[j]);
      }
      q[j] += noise * (random.nextDouble() - 0.5);
    }
    replaceByCorner(at - 1, at + 1, q);
  }

  private void replaceByCorner(int from, int to, double[] q) {
    Arrays.setAll(q, j -> JointSpace.inset(checker.robot().joints().get(j), q[j]));
    // A corner that is itself too near is far quicker to find so than its lines are.
    replace(
        from,
        to,
        List.of(q),
        Curve.point(q),
        Curve.line(q, path.get(to)),
        Curve.line(path.get(from), q));
  }

  /**
   * Replaces what lies between two waypoints, if that is cheaper and free.
   *
   * @param unproved all of the new way that is not part of the old one
   */
  private boolean replace(int from, int to, List<double[]> between, Curve... unproved) {
    List<double[]> part = new ArrayList<>(between);
    part.addFirst(path.get(from));
    part.addLast(path.get(to));
    if (cost(part) > cost(path.subList(from, to + 1)) - MIN_GAIN) {
      return false;
    }
    for (Curve curve : unproved) {
      if (!checker.isFree(curve)) {
        return false;
      }
    }
    List<double[]> changed = new ArrayList<>(path.subList(0, from));
    changed.addAll(part);
    changed.addAll(path.subList(to + 1, path.size()));
    path = changed;
    return true;
  }

  private double cost(List<double[]> part) {
    double cost = 0;
    for (int i = 0; i + 1 < part.size(); i++) {
      cost += CORNER_COST + JointSpace.cruiseTime(checker.robot(), part.get(i), part.get(i + 1));
      cost += RADIAN_COST * JointSpace.distance(part.get(i), part.get(i + 1));
    }
    return cost;
  }
}
