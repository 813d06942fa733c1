package dev.cover.internal.collision;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Gjk;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.geometry.Shape;

/**
 * Proves that one moving core keeps its distance from another that is still in some frame. Over a
 * span, every point of the mover stays within the chord error of the hull of its two end poses.
 * Where that is too loose to decide, the span is halved.
 */
final class ContinuousPairCheck {
  /** Tuning: with more chord error than this (metres), halving is quicker than asking GJK. */
  private static final double MAX_CHORD_ERROR = 0.06;

  /**
   * Tuning: a pair that is undecided over so short a span counts as too near, which ends the
   * recursion.
   */
  private static final double NARROWEST_SPAN = 0x1p-22;

  /** Tuning: with less chord error than this (metres), a patch is halved and not the span. */
  private static final double FINE_CHORD_ERROR = 5e-4;

  final Spans spans;
  private final Gjk gjk = new Gjk();
  private final double[] first = new double[Rigid.SIZE];
  private final double[] last = new double[Rigid.SIZE];
  private final double[] offset = new double[3];
  private Convex mover;
  private Convex still;
  private int moverAt;
  private int stillAt;
  private double bend;
  private double clearance;
  private double reach;

  ContinuousPairCheck(Spans spans) {
    this.spans = spans;
    mover = Convex.of(new Shape.Sphere(0), Poses.IDENTITY);
    still = mover;
  }

  /** Chooses the pair. The bend is the mover's, as seen from the still core's frame. */
  void set(
      Convex mover, int moverFrame, Convex still, int stillFrame, double bend, double clearance) {
    this.mover = mover;
    this.bend = bend;
    this.clearance = clearance;
    moverAt = Rigid.SIZE * moverFrame;
    stillAt = Rigid.SIZE * stillFrame;
    setStill(still);
  }

  private void setStill(Convex core) {
    still = core;
    reach = clearance + Margins.ROUNDING + mover.outerRounding() + still.outerRounding();
  }

  /**
   * The same as {@link #holdsOver(Spans.Span)} with a patch in place of the still core. It halves
   * the span or the patch, whichever is looser. After a failure, the still core is the one at
   * fault.
   */
  boolean holdsOver(Patch patch, Spans.Span span) {
    setStill(patch.bound());
    if (patch.isLeaf()) {
      return holdsOver(span);
    }
    double chordError = Margins.chordError(bend, span.width);
    if (chordError < MAX_CHORD_ERROR && clears(span.first, span.last, chordError)) {
      return true;
    }
    if (chordError > Math.max(FINE_CHORD_ERROR, patch.thickness() / 4) && spans.halve(span)) {
      return holdsAt(patch, spans.later(span).first)
          && holdsOver(patch, spans.earlier(span))
          && holdsOver(patch, spans.later(span));
    }
    return holdsOver(patch.half(0), span) && holdsOver(patch.half(1), span);
  }

  private boolean holdsAt(Patch patch, double[] X_WF) {
    setStill(patch.bound());
    return holdsAt(X_WF)
        || (!patch.isLeaf() && holdsAt(patch.half(0), X_WF) && holdsAt(patch.half(1), X_WF));
  }

  boolean holdsOver(Spans.Span span) {
    double chordError = Margins.chordError(bend, span.width);
    if (chordError < MAX_CHORD_ERROR && clears(span.first, span.last, chordError)) {
      return true;
    }
    // With no bend the hull is exact, and halving cannot help.
    return bend > 0
        && span.width > NARROWEST_SPAN
        && spans.halve(span)
        && (chordError >= MAX_CHORD_ERROR || holdsAt(spans.later(span).first))
        && holdsOver(spans.earlier(span))
        && holdsOver(spans.later(span));
  }

  /** Whether the pair is proved apart at one instant. */
  boolean holdsAt(double[] X_WF) {
    return clears(X_WF, X_WF, 0);
  }

  /** The gap between the solids at one instant; zero if they overlap. */
  double gapAt(double[] X_WF) {
    place(X_WF, X_WF);
    return Math.max(
        0, gjk.distance(Double.POSITIVE_INFINITY) - mover.rounding() - still.rounding());
  }

  private boolean clears(double[] X_WF, double[] laterX_WF, double chordError) {
    return place(X_WF, laterX_WF) > reach + chordError || gjk.apart(reach + chordError);
  }

  /**
   * Sets up GJK, and returns a quick lower bound on the distance: that from a sphere around the
   * mover's two poses to the still core's box. {@link Convex#offsetOf} overstates the offset by at
   * most 1e-6 of itself and of the box's radius, and ten times that is taken off.
   */
  @SuppressWarnings("ReferenceEquality") // One buffer for both ends means one instant.
  private double place(double[] X_WF, double[] laterX_WF) {
    double[] from = X_WF;
    double[] to = laterX_WF;
    int at = moverAt;
    if (stillAt != 0) {
      Rigid.relative(X_WF, stillAt, moverAt, first);
      Rigid.relative(laterX_WF, stillAt, moverAt, last);
      from = first;
      to = last;
      at = 0;
    }
    double x = mover.centreAt(from, at, 0);
    double y = mover.centreAt(from, at, 1);
    double z = mover.centreAt(from, at, 2);
    double dx = (mover.centreAt(to, at, 0) - x) / 2;
    double dy = (mover.centreAt(to, at, 1) - y) / 2;
    double dz = (mover.centreAt(to, at, 2) - z) / 2;
    still.offsetOf(x + dx, y + dy, z + dz, offset);
    gjk.aim(offset[0], offset[1], offset[2]);
    gjk.a.set(still);
    if (X_WF == laterX_WF) {
      gjk.b.set(mover, from, at);
    } else {
      gjk.b.set(mover, from, at, to, at);
    }
    double around = mover.radius() + Convex.norm(dx, dy, dz);
    return Convex.norm(offset[0], offset[1], offset[2]) * (1 - 1e-5)
        - around
        - 1e-5 * still.radius();
  }
}
