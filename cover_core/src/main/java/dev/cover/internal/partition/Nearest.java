package dev.cover.internal.partition;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import org.jspecify.annotations.Nullable;

/** Finds where the arm comes nearest the obstacle in a cell. One instance serves one thread. */
final class Nearest {
  private static final double TOUCHING = 1e-5;
  private static final int MAX_PUSHES = 3;

  private final Stance stance;
  private final Gjk gjk = new Gjk();
  private final double[] position = new double[3];

  /** The unit direction from the arm to the obstacle. */
  final double[] normal = new double[3];

  /** The nearest piece, and its nearest instant. */
  @Nullable Piece piece;

  int instant;

  private double least;

  Nearest(Stance stance) {
    this.stance = stance;
  }

  /**
   * Looks from the cell's middle. If the obstacle overlaps the arm there, it looks from further
   * out: on the free side of {@code hint}, or else away from the arm.
   *
   * @return whether a direction was found; the piece and instant are set in any case
   */
  boolean find(Piece[] pieces, @Nullable Cut hint) {
    System.arraycopy(stance.middle, 0, position, 0, 3);
    Piece hit = scan(pieces);
    double[] away = least > TOUCHING ? normal : away(hit, hint);
    for (int push = 1; push <= MAX_PUSHES && least <= TOUCHING; push++) {
      for (int c = 0; c < 3; c++) {
        position[c] += away[c] * push * stance.radius * 0.6;
      }
      hit = scan(pieces);
    }
    // Only the direction matters, so the span need not be narrowed to the finest.
    while (least > TOUCHING && !hit.isFinest() && hit.looseness() > stance.radius / 20) {
      Piece whole = hit;
      least = Double.POSITIVE_INFINITY;
      measure(whole.earlier());
      hit = measure(whole.later()) ? whole.later() : whole.earlier();
    }
    piece = hit;
    instant = nearestInstant(hit);
    return least > TOUCHING;
  }

  private Piece scan(Piece[] pieces) {
    stance.place(stance.obstacle.core, position, Stance.MIDDLE_YAW, gjk.b);
    least = Double.POSITIVE_INFINITY;
    Piece best = pieces[0];
    gjk.aim(position[0] - best.x, position[1] - best.y, position[2] - best.z);
    for (int i = 0; i < pieces.length && least > TOUCHING; i++) {
      best = measure(pieces[i]) ? pieces[i] : best;
    }
    return best;
  }

  /** Whether a piece is the nearest so far. */
  private boolean measure(Piece candidate) {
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
  private int nearestInstant(Piece span) {
    int low = span.first;
    int high = span.last();
    if (least <= TOUCHING || span.sweep.stands) {
      return (low + high) / 2;
    }
    double atLow = distanceAt(span, low);
    double atHigh = distanceAt(span, high);
    while (high - low > 1
        && Math.abs(atLow - atHigh) + span.looseness() * (high - low) / (span.last() - span.first)
            > stance.radius / 50) {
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

  private double distanceAt(Piece span, int at) {
    span.placeAt(at, gjk.a);
    return gjk.distance(Double.POSITIVE_INFINITY);
  }

  private double[] away(Piece hit, @Nullable Cut hint) {
    PoseSpace space = stance.obstacle.space;
    double[] centre = {hit.x, hit.y, hit.z};
    double[] away = new double[3];
    for (int d = 0; d < stance.translationDims(); d++) {
      int c = space.coordinates()[d];
      away[c] =
          hint != null
              ? hint.coefficients()[d] / space.width()[c]
              : position[c] + (c == 2 ? stance.obstacle.core.centre(c) : 0) - centre[c];
    }
    double length = Convex.norm(away[0], away[1], away[2]) + 1e-300;
    return new double[] {away[0] / length, away[1] / length, away[2] / length};
  }
}
