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

  private final CellPoses poses;
  private final Gjk gjk = new Gjk();
  private final double[] position = new double[3];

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
   * Looks from the cell's middle. If the obstacle overlaps the arm there, it looks from further
   * out: on the free side of {@code hint}, or else away from the arm.
   *
   * @return whether a direction was found; the segment and instant are set in any case
   */
  boolean find(SweptSegment[] segments, @Nullable CutPlane hint) {
    System.arraycopy(poses.middle, 0, position, 0, 3);
    SweptSegment hit = scan(segments);
    double[] away = least > TOUCHING ? normal : away(hit, hint);
    for (int push = 1; push <= MAX_PUSHES && least <= TOUCHING; push++) {
      for (int c = 0; c < 3; c++) {
        position[c] += away[c] * push * poses.radius * 0.6;
      }
      hit = scan(segments);
    }
    // Only the direction matters, so the span need not be narrowed to the finest.
    while (least > TOUCHING && !hit.isFinest() && hit.looseness() > poses.radius / 20) {
      SweptSegment whole = hit;
      least = Double.POSITIVE_INFINITY;
      measure(whole.earlier());
      hit = measure(whole.later()) ? whole.later() : whole.earlier();
    }
    segment = hit;
    instant = nearestInstant(hit);
    return least > TOUCHING;
  }

  private SweptSegment scan(SweptSegment[] segments) {
    poses.place(poses.obstacle.core, position, CellPoses.MIDDLE_YAW, gjk.b);
    least = Double.POSITIVE_INFINITY;
    SweptSegment best = segments[0];
    gjk.aim(position[0] - best.x, position[1] - best.y, position[2] - best.z);
    for (int i = 0; i < segments.length && least > TOUCHING; i++) {
      best = measure(segments[i]) ? segments[i] : best;
    }
    return best;
  }

  /** Whether a segment is the nearest so far. */
  private boolean measure(SweptSegment candidate) {
    candidate.place(gjk.a);
    double distance = gjk.distance(least);
    if (!(distance < least)) {
      return false;
    }
    least = gjk.lower() > 0 ? distance : 0;
    for (int c = 0; c < 3; c++) {
      normal[c] = gjk.normal(c);
    }
    return true;
  }

  /** Closes in on the instant of least distance, which has one minimum over so short a span. */
  private int nearestInstant(SweptSegment span) {
    int low = span.first;
    int high = span.last();
    if (least <= TOUCHING || span.sweptVolume.stands) {
      return (low + high) / 2;
    }
    double atLow = distanceAt(span, low);
    double atHigh = distanceAt(span, high);
    while (high - low > 1
        && Math.abs(atLow - atHigh) + span.looseness() * (high - low) / (span.last() - span.first)
            > poses.radius / 50) {
      int middle = (low + high) / 2;
      double atMiddle = distanceAt(span, middle);
      if (atMiddle > Math.min(atLow, atHigh) + Math.abs(atLow - atHigh) * 0.4) {
        break;
      }
      if (atLow < atHigh) {
        high = middle;
        atHigh = atMiddle;
      } else {
        low = middle;
        atLow = atMiddle;
      }
    }
    return atLow < atHigh ? low : high;
  }

  private double distanceAt(SweptSegment span, int at) {
    span.placeAt(at, gjk.a);
    return gjk.distance(Double.POSITIVE_INFINITY);
  }

  private double[] away(SweptSegment hit, @Nullable CutPlane hint) {
    PoseSpace space = poses.obstacle.space;
    double[] centre = {hit.x, hit.y, hit.z};
    double[] away = new double[3];
    for (int d = 0; d < poses.translationDims(); d++) {
      int c = space.coordinates()[d];
      away[c] =
          hint != null
              ? hint.coefficients()[d] / space.width()[c]
              : position[c] + (c == 2 ? poses.obstacle.core.centre(c) : 0) - centre[c];
    }
    double length = Convex.norm(away[0], away[1], away[2]) + 1e-300;
    return new double[] {away[0] / length, away[1] / length, away[2] / length};
  }
}
