package dev.cover.internal.retiming;

import dev.cover.internal.motion.Trajectory;
import java.util.List;
import java.util.TreeSet;

/**
 * A new timing for a trajectory's curve: pieces that follow one another from time zero. The last
 * must end at a rate of zero, or past the trajectory's end.
 */
record TimeWarp(List<RatePiece> pieces) {
  /**
   * Part of the proof: where the rate changes, the motion is of a higher degree than the
   * controller's quintics. Their error falls with the sixth power of the spacing, and at this one
   * is well inside the micrometre that every certificate sets aside for rounding.
   */
  static final double MAX_SPACING = 0.01;

  /** Points closer than this would turn the rounding of their positions into jerk. */
  private static final double MIN_SPACING = 2e-5;

  /** The source's own time at a time of the warp, which is clamped to its pieces. */
  double placeAt(double time) {
    double left = Math.max(0, time);
    for (RatePiece piece : pieces) {
      if (left <= piece.length()) {
        return piece.placeAt(left);
      }
      left -= piece.length();
    }
    return pieces.getLast().lastPlace();
  }

  /** The source played through this warp, until either comes to rest. */
  Trajectory apply(TrajectorySampler sampler) {
    double[] times = sampleTimes(sampler.source());
    double[][] positions = new double[times.length][];
    double[][] velocities = new double[times.length][];
    double[][] accelerations = new double[times.length][];
    int index = 0;
    double begun = 0;
    for (int i = 0; i < times.length; i++) {
      while (index + 1 < pieces.size() && times[i] > begun + pieces.get(index).length()) {
        begun += pieces.get(index++).length();
      }
      RatePiece piece = pieces.get(index);
      double time = times[i] - begun;
      sampler.read(sampler.segmentAt(piece.placeAt(time)), piece, time);
      boolean isLast = i == times.length - 1;
      positions[i] = sampler.position.clone();
      velocities[i] = isLast ? new double[positions[i].length] : sampler.velocity.clone();
      accelerations[i] = isLast ? velocities[i] : sampler.acceleration.clone();
    }
    return new Trajectory(times, positions, velocities, accelerations);
  }

  /** The source's own points, where its jerk jumps, and then even steps through each piece. */
  private double[] sampleTimes(Trajectory source) {
    double end = Math.max(timeOf(source.duration()), MIN_SPACING);
    TreeSet<Double> times = new TreeSet<>(List.of(0.0, Trajectories.whole(end)));
    double reached = placeAt(end);
    for (double knot : source.times()) {
      if (knot > placeAt(0) && knot < reached) {
        addIfApart(times, timeOf(knot));
      }
    }
    double begun = 0;
    for (RatePiece piece : pieces) {
      // Quintics reproduce a steady rate, so a long run to the end needs no more points.
      boolean isSteadyEnd = piece.equals(pieces.getLast()) && piece.curvature() == 0;
      int steps = isSteadyEnd ? 0 : (int) Math.ceil(piece.length() / MAX_SPACING - 1e-9);
      for (int step = 1; step <= steps; step++) {
        addIfApart(times, begun + piece.length() * step / steps);
      }
      begun += piece.length();
    }
    return times.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static void addIfApart(TreeSet<Double> times, double time) {
    if (time < times.last() && times.subSet(time - MIN_SPACING, time + MIN_SPACING).isEmpty()) {
      times.add(Trajectories.whole(time));
    }
  }

  /** When a place is reached, or else the end. */
  private double timeOf(double place) {
    double begun = 0;
    for (RatePiece piece : pieces) {
      if (place <= piece.lastPlace()) {
        return begun + piece.timeOf(place);
      }
      begun += piece.length();
    }
    return begun;
  }
}
