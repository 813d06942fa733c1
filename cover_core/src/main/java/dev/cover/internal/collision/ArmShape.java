package dev.cover.internal.collision;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Axis;
import dev.cover.internal.robot.Joint;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** An arm's parts as convex cores in their frames, with bounds on how they move. Immutable. */
public final class ArmShape {
  private final Arm arm;
  private final Convex[] cores;
  private final int[] frames;
  private final Axis[] chain;

  /** By part and axis: the furthest that a point of the core moves per unit of that axis. */
  private final double[][] levers;

  private final double longestLever;

  public ArmShape(Arm arm) {
    this.arm = arm;
    chain = arm.robot().chain().toArray(Axis[]::new);
    cores = arm.parts().stream().map(Arm.Part::solid).toArray(Convex[]::new);
    frames = arm.parts().stream().mapToInt(Arm.Part::frame).toArray();
    levers = IntStream.range(0, cores.length).mapToObj(this::leversOf).toArray(double[][]::new);
    longestLever = IntStream.range(0, chain.length).mapToDouble(this::lever).max().orElse(1);
  }

  private ArmShape(ArmShape like, Arm arm) {
    this.arm = arm;
    chain = like.chain;
    frames = like.frames;
    cores = like.cores.clone();
    levers = like.levers.clone();
    longestLever = like.longestLever;
    cores[cores.length - 1] = arm.parts().getLast().solid();
    levers[cores.length - 1] = leversOf(cores.length - 1);
  }

  /** The shape of {@link Arm#withHeldAt}, made without preparing the other parts again. */
  public ArmShape withHeldAt(AffineTransformMatrix3D X_TS, double swelling) {
    return new ArmShape(this, arm.withHeldAt(X_TS, swelling));
  }

  /** Bounds the second derivative of any unit vector that is fixed in the last frame. */
  public double directionBend(double[] rates, double[] changes) {
    double bend = 0;
    double spin = 0;
    for (Axis axis : chain) {
      double gear = axis.prismatic() ? 0 : Math.abs(axis.multiplier());
      bend += gear * changes[axis.joint()];
      spin += gear * rates[axis.joint()];
    }
    return bend + spin * spin;
  }

  public Arm arm() {
    return arm;
  }

  public int parts() {
    return cores.length;
  }

  /** Whether a part must keep from obstacles and fixed bodies. */
  public boolean avoidsBodies(int part) {
    return !arm.parts().get(part).isScenery();
  }

  public Convex core(int part) {
    return cores[part];
  }

  /**
   * About how far a part is displaced as seen from an earlier frame, when the arm's furthest point
   * is displaced by 1 and the joints yield alike.
   */
  double shareOfReach(int part, int seenFrom) {
    return seenFrom < frames[part] ? Math.min(1, levers[part][seenFrom] / longestLever) : 0;
  }

  /** The most that any point moves for a unit of an axis. */
  double lever(int axis) {
    double most = 0;
    for (double[] own : levers) {
      most = axis < own.length ? Math.max(most, own[axis]) : most;
    }
    return most;
  }

  public int frame(int part) {
    return frames[part];
  }

  /**
   * Bounds the second derivative of any point of a part's core along a curve, as seen from an
   * earlier frame.
   *
   * <p>With a(k) the position of axis k, the chain rule gives p'' = Σ p(k) a''(k) + Σ Σ p(i, k)
   * a'(i) a'(k), where p(k) and p(i, k) are partial derivatives. The first is no longer than k's
   * lever. If i is no further from the base than k, turning i only rotates p(k), so p(i, k) is no
   * longer than k's lever either; sliding i leaves p(k) as it is. Axis k therefore adds its lever
   * times |a''(k)| + |a'(k)| (own + 2 spin). Here own is its rate if it turns, and spin is the sum
   * of the turning rates before it, which count twice because each such pair is in the sum twice.
   *
   * @param rates bounds on each joint's first derivative; {@code changes} on its second
   */
  public double bend(int part, int seenFrom, double[] rates, double[] changes) {
    double bend = 0;
    double spin = 0;
    for (int k = seenFrom; k < frames[part]; k++) {
      double gear = Math.abs(chain[k].multiplier());
      double rate = gear * rates[chain[k].joint()];
      double own = chain[k].prismatic() ? 0 : rate;
      bend += levers[part][k] * (gear * changes[chain[k].joint()] + rate * (own + 2 * spin));
      spin += own;
    }
    return bend;
  }

  /**
   * Writes bounds on each joint's first and second derivative along a curve. The derivative of a
   * Bezier curve of degree n has n times the differences of its control points as its own, and
   * stays between them.
   */
  public static void derivatives(Curve curve, double[] rates, double[] changes) {
    double[][] control = curve.control();
    int degree = curve.degree();
    for (int j = 0; j < rates.length; j++) {
      double rate = 0;
      double change = 0;
      for (int k = 0; k < degree; k++) {
        rate = Math.max(rate, Math.abs(control[k + 1][j] - control[k][j]));
        if (k > 0) {
          change =
              Math.max(change, Math.abs(control[k + 1][j] - 2 * control[k][j] + control[k - 1][j]));
        }
      }
      rates[j] = degree * rate;
      changes[j] = degree * (degree - 1) * change;
    }
  }

  /**
   * A lever is 1 for a slide, and for a turning axis a bound on the point's distance from it. Going
   * towards the base, the triangle inequality adds each joint's offset and stroke, so the bound
   * holds in every configuration. Only the part of the last offset that is square to the axis
   * counts.
   */
  private double[] leversOf(int part) {
    double[] points = cores[part].enclosingPoints();
    double fromAxis = 0;
    double fromOrigin = 0;
    for (int i = 0; i < points.length; i += 3) {
      fromAxis = Math.max(fromAxis, Convex.norm(points[i], points[i + 1], 0));
      fromOrigin = Math.max(fromOrigin, Convex.norm(points[i], points[i + 1], points[i + 2]));
    }
    double[] lever = new double[frames[part]];
    for (int k = lever.length - 1; k >= 0; k--) {
      lever[k] = chain[k].prismatic() ? 1 : fromAxis;
      double[] X_PF = chain[k].X_PF().toArray();
      fromOrigin += stroke(chain[k]);
      fromAxis = fromOrigin + Convex.norm(X_PF[3], X_PF[7], 0);
      fromOrigin += Convex.norm(X_PF[3], X_PF[7], X_PF[11]);
    }
    return lever;
  }

  private double stroke(Axis axis) {
    Joint joint = arm.robot().joints().get(axis.joint());
    double low = Math.abs(axis.multiplier() * joint.lower() + axis.offset());
    double high = Math.abs(axis.multiplier() * joint.upper() + axis.offset());
    return axis.prismatic() ? Math.max(low, high) : 0;
  }
}
