package dev.cover.internal.retiming;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.JointSpace;

/**
 * Finds when a trajectory is at a configuration that should lie on it, as a controller's reference
 * does. One instance serves one thread.
 */
public final class JointProjection {
  /** Tuning: how many places of the window are tried before the best is refined. */
  private static final int SAMPLES = 16;

  /** Newton's method is slow only where the trajectory leaves or comes to rest. */
  private static final int MAX_ITERATIONS = 30;

  /** In radians. A configuration this near is the same, but for rounding. */
  private static final double SAME = 1e-9;

  private final TrajectorySampler sampler;

  /**
   * A place on the trajectory.
   *
   * @param time in seconds
   * @param distance from the configuration, in joint space
   */
  public record Match(double time, double distance) {
    /** Whether the configuration lies on the trajectory, but for rounding. */
    public boolean isExact() {
      return distance <= SAME;
    }
  }

  public JointProjection(Trajectory trajectory) {
    sampler = new TrajectorySampler(trajectory);
  }

  /**
   * The best match within a window of time, which is clamped to the trajectory. A path may pass the
   * same place twice, so an exact match near the expected time is preferred.
   */
  public Match find(double[] q, double from, double to, double expected) {
    double first = Math.clamp(from, 0, sampler.source().duration());
    double last = Math.clamp(to, first, sampler.source().duration());
    Match nearExpected = refine(q, first, last, Math.clamp(expected, first, last));
    if (nearExpected.isExact()) {
      return nearExpected;
    }
    Match best = nearExpected;
    for (int i = 0; i <= SAMPLES; i++) {
      Match match = match(q, first + (last - first) * i / SAMPLES);
      best = match.distance < best.distance ? match : best;
    }
    return refine(q, first, last, best.time);
  }

  private Match refine(double[] q, double first, double last, double guess) {
    Match best = match(q, guess);
    double step = newtonStep(q, last - first);
    for (int i = 0; i < MAX_ITERATIONS && best.distance > SAME / 1000; i++) {
      Match next = match(q, Math.clamp(best.time + step, first, last));
      if (next.distance < best.distance) {
        best = next;
        step = newtonStep(q, last - first);
      } else {
        step /= 2;
      }
    }
    return best;
  }

  /** From the place that was read last, along its tangent. */
  private double newtonStep(double[] q, double longest) {
    double along = 0;
    double speedSquared = 0;
    for (int j = 0; j < q.length; j++) {
      along += (q[j] - sampler.position[j]) * sampler.velocity[j];
      speedSquared += sampler.velocity[j] * sampler.velocity[j];
    }
    return speedSquared > 0 ? Math.clamp(along / speedSquared, -longest, longest) : 0;
  }

  private Match match(double[] q, double time) {
    sampler.read(time);
    return new Match(time, JointSpace.distance(q, sampler.position));
  }
}
