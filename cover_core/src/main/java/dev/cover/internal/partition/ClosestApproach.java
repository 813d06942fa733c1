package dev.cover.internal.partition;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import org.jspecify.annotations.Nullable;

/** Finds where the arm comes nearest the obstacle in a cell. One instance serves one thread. */
final class ClosestApproach {
  /**
   * Tuning: under this distance (metres), ten times GJK's tolerance, a direction is not trusted.
   */
  private static final double TOUCHING = 1e-5;

  /** Tuning: tries at leaving an overlap. Giving up only leaves the cell without a new cut. */
  private static final int MAX_PUSHES = 3;

  /** Tuning: a span is short if its looseness is this fraction of the cell's radius. */
  private static final double SHORT_SPAN = 0.05;

  /** Tuning: moves of the short span. Giving up only leaves a cut at a poorer slope. */
  private static final int MAX_SLIDES = 4;

  private final CellPoses poses;
  private final Gjk gjk = new Gjk();
  private final double[] position = new double[3];
  private final double[] away = new double[3];

  /** The unit direction from the arm to the obstacle. */
  final double[] normal = new double[3];

  /** The nearest segment, and its nearest instant. */
  @Nullable SweptSegment segment;

  int instant;

  private double least;

  ClosestApproach(CellPoses poses) {
    this.poses = poses;
  }

  /**
   * Looks from the cell's middle, moved out to {@code hint} if it is on the blocked side. If the
   * obstacle overlaps the arm there, it looks from further out.
   *
   * @return whether a direction was found; the segment and instant are set in any case
   */
  boolean find(SweptSegment[] segments, @Nullable CutPlane hint) {
    System.arraycopy(poses.middle, 0, position, 0, 3);
    if (hint != null) {
      double slope = setAway(segments[0], hint);
      moveAway(Math.clamp(-hint.middle(poses.cell) / slope, 0, poses.radius));
    }
    SweptSegment hit = scan(segments);
    if (least <= TOUCHING && hint == null) {
      setAway(hit, null);
    }
    for (int push = 1; push <= MAX_PUSHES && least <= TOUCHING; push++) {
      moveAway(push * poses.radius * 0.6);
      hit = scan(segments);
    }
    segment = hit;
    if (least > TOUCHING) {
      closeIn(hit);
    }
    return least > TOUCHING;
  }

  private SweptSegment scan(SweptSegment[] segments) {
    poses.place(poses.obstacle.core, position, CellPoses.MIDDLE_YAW, gjk.b);
    least = Double.POSITIVE_INFINITY;
    int likeliest = likeliest(segments);
    SweptSegment best = segments[likeliest];
    measure(best, best.first, best.last());
    for (int i = 0; i < segments.length && least > TOUCHING; i++) {
      SweptSegment other = segments[i];
      best = i != likeliest && measure(other, other.first, other.last()) ? other : best;
    }
    return best;
  }

  /** The one that holds the last nearest instant. Measured first, it lets the rest end early. */
  private int likeliest(SweptSegment[] segments) {
    int likeliest = 0;
    for (int i = 0; segment != null && i < segments.length; i++) {
      SweptSegment s = segments[i];
      if (s.sweptVolume.equals(segment.sweptVolume)
          && s.part == segment.part
          && s.first <= instant) {
        likeliest = i;
      }
    }
    return likeliest;
  }

  /** Whether a part is the nearest so far between two instants. */
  private boolean measure(SweptSegment part, int from, int to) {
    part.placeOver(from, to, gjk.a);
    gjk.aim(normal[0], normal[1], normal[2]);
    double distance = gjk.distance(least, poses.tolerance());
    if (!(distance < least)) {
      return false;
    }
    least = gjk.lower() > 0 ? distance : 0;
    instant = (int) Math.round(from + gjk.blend() * (to - from));
    for (int c = 0; c < 3; c++) {
      normal[c] = gjk.normal(c);
    }
    return true;
  }

  /**
   * The hull of a long span has the wrong slope, so a short one is slid along it to the nearest
   * instant.
   */
  private void closeIn(SweptSegment span) {
    int level = span.level;
    while (level < span.sweptVolume.finest
        && span.sweptVolume.looseness(span.part, level) > SHORT_SPAN * poses.radius) {
      level++;
    }
    int length = 1 << (span.sweptVolume.finest - level);
    int from = -1;
    for (int slide = 0; level > span.level && slide < MAX_SLIDES && least > TOUCHING; slide++) {
      int next = Math.clamp(instant - length / 2, span.first, span.last() - length);
      if (next == from || (slide > 0 && instant > from && instant < from + length)) {
        return;
      }
      from = next;
      least = Double.POSITIVE_INFINITY;
      measure(span, from, from + length);
    }
  }

  private void moveAway(double metres) {
    for (int c = 0; c < 3; c++) {
      position[c] += away[c] * metres;
    }
  }

  /** Points to the hint's free side, or else away from a segment, and returns the hint's slope. */
  private double setAway(SweptSegment hit, @Nullable CutPlane hint) {
    PoseSpace space = poses.obstacle.space;
    double[] centre = {hit.x, hit.y, hit.z};
    for (int d = 0; d < poses.translationDims(); d++) {
      int c = space.coordinates()[d];
      away[c] =
          hint != null
              ? hint.coefficients()[d] / space.width()[c]
              : position[c] + (c == 2 ? poses.obstacle.core.centre(c) : 0) - centre[c];
    }
    double length = Convex.norm(away[0], away[1], away[2]) + 1e-300;
    for (int c = 0; c < 3; c++) {
      away[c] /= length;
    }
    return length;
  }
}
