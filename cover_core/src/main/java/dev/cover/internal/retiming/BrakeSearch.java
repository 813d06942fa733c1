package dev.cover.internal.retiming;

import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the rate at which a trajectory is played, step by step, as fast as the limits allow.
 *
 * <p>It cannot get stuck. A trajectory that keeps its limits at rate 1 keeps them at any steady
 * rate below that. So a step is taken only together with a <em>release</em>: a piece that eases the
 * slope back to zero within the limits. If no harder step can follow, the release does. Where a
 * joint is already at its limit the first steps are slight, but each lowers the rate and so makes
 * room for the next.
 *
 * <p>Limits are only sampled here. {@link Brake} proves the result.
 */
final class BrakeSearch {
  private static final double STEP = TimeWarp.MAX_SPACING;

  /** Tuning: finds each step's slope to under 1 % of the most that could be tried. */
  private static final int BISECTIONS = 7;

  /** Tuning: the longest release, in steps. Only a very low jerk limit needs it. */
  private static final int MAX_RELEASE_STEPS = 64;

  /** A lower rate is rest, but for rounding. */
  private static final double MIN_RATE = 1e-9;

  private final TrajectorySampler sampler;
  private final double[] maxAcceleration;
  private final double[] maxJerk;
  private final List<RatePiece> pieces = new ArrayList<>();

  /** The release that may follow the last piece; null if its slope is zero. */
  private @Nullable RatePiece release;

  private BrakeSearch(Robot robot, TrajectorySampler sampler, double limitFraction) {
    this.sampler = sampler;
    List<Joint> joints = robot.joints();
    maxAcceleration =
        joints.stream().mapToDouble(joint -> limitFraction * joint.maxAcceleration()).toArray();
    maxJerk = joints.stream().mapToDouble(joint -> limitFraction * joint.maxJerk()).toArray();
  }

  /**
   * The timing of a stop.
   *
   * @param lead a steady piece, after which the braking begins
   * @param limitFraction how much of each limit the braking may use
   */
  static TimeWarp run(
      Robot robot, TrajectorySampler sampler, RatePiece lead, double limitFraction) {
    BrakeSearch search = new BrakeSearch(robot, sampler, limitFraction);
    search.pieces.add(lead);
    RatePiece last = lead;
    while (last.lastRate() > MIN_RATE && last.lastPlace() < sampler.source().duration()) {
      last = search.stepAfter(last);
      search.pieces.add(last);
    }
    return new TimeWarp(search.pieces);
  }

  private RatePiece stepAfter(RatePiece last) {
    RatePiece easing = release;
    RatePiece best = last.then(STEP, 0);
    release = null;
    if (easing != null && easing.length() > 1.5 * STEP) {
      best = last.then(STEP, easing.slopeAt(STEP));
      release = best.then(easing.length() - STEP, 0);
    } else if (easing != null && easing.lastRate() <= MIN_RATE) {
      return easing;
    }

    double feasible = best.lastSlope();
    double infeasible = steepestSlope(last);
    for (int round = 0; round <= BISECTIONS && infeasible < feasible; round++) {
      RatePiece step = last.then(STEP, round == 0 ? infeasible : (feasible + infeasible) / 2);
      RatePiece after = isWithinLimits(step) ? releaseAfter(step) : null;
      if (after == null) {
        infeasible = step.lastSlope();
      } else {
        feasible = step.lastSlope();
        best = step;
        release = after;
      }
    }
    return best;
  }

  /** Where the bisection begins: what acceleration allows a step ahead, if rate is left for it. */
  private double steepestSlope(RatePiece last) {
    RatePiece ahead = last.then(STEP, last.lastSlope());
    double rate = Math.max(0, ahead.lastRate());
    double steepest = last.lastRate() / STEP + last.lastSlope() / 2;
    sampler.read(ahead.lastPlace());
    for (int j = 0; j < maxAcceleration.length; j++) {
      double velocity = sampler.velocity[j];
      double room =
          maxAcceleration[j] + Math.signum(velocity) * sampler.acceleration[j] * rate * rate;
      steepest = velocity == 0 ? steepest : Math.min(steepest, room / Math.abs(velocity));
    }
    return -steepest;
  }

  /** The shortest release within the limits. It is cut short if the arm comes to rest in it. */
  private @Nullable RatePiece releaseAfter(RatePiece step) {
    double untilRest = -2 * step.lastRate() / step.lastSlope();
    for (int steps = 1; steps <= MAX_RELEASE_STEPS && untilRest >= STEP / 2; steps *= 2) {
      RatePiece easing = step.then(Math.min(steps * STEP, untilRest), 0);
      if (isWithinLimits(easing)) {
        return easing;
      }
      if (easing.length() == untilRest) {
        break;
      }
    }
    return null;
  }

  /** Samples both sides of each of the source's points, where jerk jumps, and every half step. */
  private boolean isWithinLimits(RatePiece piece) {
    double[] knots = sampler.source().times();
    int segment = sampler.segmentAt(piece.place());
    for (double from = 0; from < piece.length() && segment + 1 < knots.length; segment++) {
      double knot = knots[segment + 1];
      double to = knot < piece.lastPlace() ? piece.timeOf(knot) : piece.length();
      int gaps = Math.max(1, (int) Math.ceil(2 * (to - from) / STEP));
      for (int i = gaps; i >= 0; i--) {
        sampler.read(segment, piece, from + (to - from) * i / gaps);
        for (int j = 0; j < maxAcceleration.length; j++) {
          if (Math.abs(sampler.acceleration[j]) > maxAcceleration[j]
              || Math.abs(sampler.jerk[j]) > maxJerk[j]) {
            return false;
          }
        }
      }
      from = to;
    }
    return true;
  }
}
