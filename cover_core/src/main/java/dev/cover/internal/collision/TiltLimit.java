package dev.cover.internal.collision;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.Arrays;

/**
 * Keeps the z axis of a held object near the base's. It proves that of a curve, and draws a
 * configuration towards it. One instance serves one thread.
 */
final class TiltLimit {
  /** Tuning: a search aims this far into the limit, which leaves room between its waypoints. */
  private static final double AIM = 0.5;

  private static final int MAX_NEWTON_STEPS = 8;
  private static final double NARROWEST_SPAN = 0x1p-16;

  final double maxTilt;
  private final Spans spans;
  private final Robot robot;
  private final int frameAt;

  /** The object's z axis in its frame of the chain. */
  private final double[] axis;

  private final double minCosine;
  private final double maxSine;

  TiltLimit(Spans spans, Robot robot, Arm.Part held, double maxTilt) {
    this.spans = spans;
    this.robot = robot;
    this.maxTilt = maxTilt;
    frameAt = Rigid.SIZE * held.frame();
    double[] X_FS = held.X_FS().toArray();
    axis = new double[] {X_FS[2], X_FS[6], X_FS[10]};
    minCosine = StrictMath.cos(maxTilt);
    maxSine = StrictMath.sin(Math.min(maxTilt, Math.PI / 2));
  }

  /**
   * The axis stays within the chord error of the line between its two ends. Along that line its
   * height is least, and its sideways part greatest, at an end; a bound on either will do.
   *
   * @param bend from {@link ArmShape#directionBend}
   */
  boolean holdsOver(Spans.Span span, double bend) {
    double height = Math.min(up(span.first, 2), up(span.last, 2));
    if (height < minCosine) {
      return false;
    }
    double error = Margins.chordError(bend, span.width) + Margins.ROUNDING;
    double sideways = Math.max(sideways(span.first), sideways(span.last));
    if (height - error >= minCosine || (height > error && sideways + error <= maxSine)) {
      return true;
    }
    return bend > 0
        && span.width > NARROWEST_SPAN
        && spans.halve(span)
        && holdsOver(spans.earlier(span), bend)
        && holdsOver(spans.later(span), bend);
  }

  /** The tilt in radians, given the arm's frames. */
  double at(double[] X_WF) {
    return StrictMath.atan2(sideways(X_WF), up(X_WF, 2));
  }

  /** Moves {@code q} by Newton's method until it leans well within the limit, if it can. */
  void project(double[] q) {
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
      double[] X_WF = spans.reset(Curve.point(q)).first;
      double excess = at(X_WF) - AIM * maxTilt;
      if (excess < 0.1 * maxTilt) {
        return;
      }
      double[] slope = new double[q.length];
      for (int k = 0; k < robot.chain().size(); k++) {
        Axis joint = robot.chain().get(k);
        int at = Rigid.SIZE * (k + 1);
        double lean = X_WF[at + 6] * up(X_WF, 0) - X_WF[at + 2] * up(X_WF, 1);
        slope[joint.joint()] +=
            joint.prismatic() ? 0 : joint.multiplier() * lean / (sideways(X_WF) + 1e-12);
      }
      double square = 1e-2 + Arrays.stream(slope).map(s -> s * s).sum();
      for (int j = 0; j < q.length; j++) {
        q[j] = JointSpace.inset(robot.joints().get(j), q[j] - excess * slope[j] / square);
      }
    }
  }

  /** One coordinate of the object's z axis in the base frame. */
  private double up(double[] X_WF, int coordinate) {
    int row = frameAt + 4 * coordinate;
    return X_WF[row] * axis[0] + X_WF[row + 1] * axis[1] + X_WF[row + 2] * axis[2];
  }

  private double sideways(double[] X_WF) {
    return Convex.norm(up(X_WF, 0), up(X_WF, 1), 0);
  }
}
