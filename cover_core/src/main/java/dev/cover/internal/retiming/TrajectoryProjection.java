package dev.cover.internal.retiming;

import dev.cover.internal.collision.Deviation;
import dev.cover.internal.motion.Trajectory;
import java.util.function.DoubleFunction;

/**
 * The place on a trajectory from which an arm deviates least. The search may miss the very best
 * place, which can only overstate the deviation.
 *
 * @param time on the trajectory, in seconds
 * @param deviation a bound in metres on how far any point of the arm is from where it would be
 *     there
 */
public record TrajectoryProjection(double time, double deviation) {
  private static final int WINDOW_SAMPLES = 16;
  private static final int WHOLE_SAMPLES = 256;
  private static final int HALVINGS = 12;

  /** Searches the whole trajectory. */
  public static TrajectoryProjection on(Trajectory trajectory, Deviation measure, double[] q) {
    return search(trajectory, measure, q, 0, trajectory.duration(), WHOLE_SAMPLES);
  }

  /** Searches a short span of time, which is clamped to the trajectory. */
  public static TrajectoryProjection within(
      Trajectory trajectory, Deviation measure, double[] q, double from, double to) {
    double first = Math.clamp(from, 0, trajectory.duration());
    double last = Math.clamp(to, first, trajectory.duration());
    return search(trajectory, measure, q, first, last, WINDOW_SAMPLES);
  }

  private static TrajectoryProjection search(
      Trajectory trajectory, Deviation measure, double[] q, double from, double to, int samples) {
    TrajectorySampler sampler = new TrajectorySampler(trajectory);
    DoubleFunction<TrajectoryProjection> at =
        time -> {
          sampler.read(time);
          return new TrajectoryProjection(time, measure.between(q, sampler.position));
        };
    double step = (to - from) / samples;
    TrajectoryProjection best = at.apply(to);
    for (int i = 0; i < samples; i++) {
      best = best.or(at.apply(from + i * step));
    }
    for (int round = 0; round < HALVINGS; round++) {
      step /= 2;
      double middle = best.time;
      best = best.or(at.apply(Math.max(from, middle - step)));
      best = best.or(at.apply(Math.min(to, middle + step)));
    }
    return best;
  }

  private TrajectoryProjection or(TrajectoryProjection other) {
    return other.deviation < deviation ? other : this;
  }
}
