package dev.cover.internal.collision;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Kinematics;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;

/**
 * The halvings of one curve's parameter, made on demand, so that every pair of shapes shares the
 * kinematics. Span 0 is the whole curve. Its buffers are reused from curve to curve.
 */
final class Spans {
  /**
   * Tuning: a proof that needs more instants than this is given up as "not free". It bounds the
   * time and memory spent on a curve that grazes its clearance.
   */
  private static final int MAX_INSTANTS = 4096;

  /** Part of the curve, with the arm's frames at its ends. */
  static final class Span {
    double from;
    double width;
    double[] first = {};
    double[] last = {};

    /** The index of its earlier half, which the later follows; zero until it is halved. */
    int halves;
  }

  private final Kinematics kinematics;
  private final double[] q;
  private final List<Span> spans = new ArrayList<>();
  private final List<double[]> instants = new ArrayList<>();
  private int spanCount;
  private int instantCount;
  private Curve curve;

  /** How many more instants may be worked out, over all curves. */
  long allowance = Long.MAX_VALUE;

  Spans(Robot robot) {
    kinematics = new Kinematics(robot);
    q = new double[robot.joints().size()];
    curve = Curve.point(q);
  }

  /** Starts on a curve, and returns the whole of it. */
  Span reset(Curve next) {
    curve = next;
    spanCount = 0;
    instantCount = 0;
    double[] first = instant(0);
    return add(0, 1, first, curve.degree() == 0 ? first : instant(1));
  }

  /** Makes sure that a span has halves; false if the work limit forbids. */
  boolean halve(Span span) {
    if (span.halves == 0) {
      if (instantCount == MAX_INSTANTS || allowance <= 0) {
        return false;
      }
      double width = span.width / 2;
      double[] middle = instant(span.from + width);
      span.halves = spanCount;
      add(span.from, width, span.first, middle);
      add(span.from + width, width, middle, span.last);
    }
    return true;
  }

  Span earlier(Span span) {
    return spans.get(span.halves);
  }

  Span later(Span span) {
    return spans.get(span.halves + 1);
  }

  /** Spans are numbered as they were made. */
  Span get(int index) {
    return spans.get(index);
  }

  private double[] instant(double s) {
    if (instantCount == instants.size()) {
      instants.add(new double[kinematics.bufferSize()]);
    }
    allowance--;
    double[] X_WF = instants.get(instantCount++);
    curve.at(s, q);
    kinematics.frames(q, X_WF);
    return X_WF;
  }

  private Span add(double from, double width, double[] first, double[] last) {
    if (spanCount == spans.size()) {
      spans.add(new Span());
    }
    Span span = spans.get(spanCount++);
    span.from = from;
    span.width = width;
    span.first = first;
    span.last = last;
    span.halves = 0;
    return span;
  }
}
