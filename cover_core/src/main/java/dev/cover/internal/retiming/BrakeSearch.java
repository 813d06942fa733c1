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
 * <p>Limits are only sampled here. {@link Brake} checks the result.
 */
final class BrakeSearch {
  /** Tuning: the seconds in a step. Torque rate keeps an arm with mass from using shorter ones. */
  private static final double STEP_WITHOUT_MASS = 0.01;

  private static final double STEP_WITH_MASS = 0.025;

  /** Tuning: finds each step's slope to under 1 % of the most that could be tried. */
  private static final int BISECTIONS = 7;

  /** Tuning: the longest release, in steps. Only a very low jerk limit needs it. */
  private static final int MAX_RELEASE_STEPS = 64;

  /** A lower rate is rest, but for rounding. */
  private static final double MIN_RATE = 1e-9;

  private final TrajectorySampler sampler;
  private final @Nullable DriveLimits drives;
  private final double stepLength;
  private final double limitFraction;
  private final double[] maxAcceleration;
  private final double[] maxJerk;
  private final List<RatePiece> pieces = new ArrayList<>();

  /** The release that may follow the last piece; null if its slope is zero. */
  private @Nullable RatePiece release;

  private BrakeSearch(
      Robot robot, TrajectorySampler sampler, @Nullable DriveLimits drives, double limitFraction) {
    this.drives = drives;
    this.limitFraction = limitFraction;
    stepLength = drives == null ? STEP_WITHOUT_MASS : STEP_WITH_MASS;
    this.sampler = sampler;
    List<Joint> joints = robot.joints();
    maxAcceleration =
        joints.stream().mapToDouble(joint -> limitFraction * joint.maxAcceleration()).toArray();
    maxJerk = joints.stream().mapToDouble(joint -> limitFraction * joint.maxJerk()).toArray();
  }

  /**
   * The timing of a stop.
   *
   * @param drives null if the masses are unknown
   * @param lead a steady piece, after which the braking begins
   * @param limitFraction how much of each limit the braking may use
   */
  static TimeWarp run(
      Robot robot,
      TrajectorySampler sampler,
      @Nullable DriveLimits drives,
      RatePiece lead,
      double limitFraction) {
    BrakeSearch search = new BrakeSearch(robot, sampler, drives, limitFraction);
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
    RatePiece best = last.then(stepLength, 0);
    release = null;
    if (easing != null && easing.length() > 1.5 * stepLength) {
      best = last.then(stepLength, easing.slopeAt(stepLength));
      release = best.then(easing.length() - stepLength, 0);
    } else if (easing != null && easing.lastRate() <= MIN_RATE) {
      return easing;
    }

    double feasible = best.lastSlope();
    double infeasible = steepestSlope(last);
    for (int round = 0; round <= BISECTIONS && infeasible < feasible; round++) {
      RatePiece step = last.then(stepLength, round == 0 ? infeasible : (feasible + infeasible) / 2);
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
    RatePiece ahead = last.then(stepLength, last.lastSlope());
    double rate = Math.max(0, ahead.lastRate());
    double steepest = last.lastRate() / stepLength + last.lastSlope() / 2;
    sampler.read(ahead.lastPlace());
    for (int j = 0; j < maxAcceleration.length; j++) {
      double velocity = sampler.velocity[j];
      double room =
          maxAcceleration[j] + Math.signum(velocity) * sampler.acceleration[j] * rate * rate;
      steepest = velocity == 0 ? steepest : Math.min(steepest, room / Math.abs(velocity));
    }
    return drives == null ? -steepest : -Math.min(steepest, drives.maxSlope(ahead));
  }

  /** The shortest release within the limits. It is cut short if the arm comes to rest in it. */
  private @Nullable RatePiece releaseAfter(RatePiece step) {
    double untilRest = -2 * step.lastRate() / step.lastSlope();
    for (int steps = 1; steps <= MAX_RELEASE_STEPS && untilRest >= stepLength / 2; steps *= 2) {
      RatePiece easing = step.then(Math.min(steps * stepLength, untilRest), 0);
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
      int gaps = Math.max(1, (int) Math.ceil(2 * (to - from) / stepLength));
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
    return drives == null || drives.allow(piece, limitFraction);
  }
}
