package dev.cover.internal.motion;

import dev.cover.internal.collision.Checker;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** A path with its timing, proved to keep within the robot's limits. */
public record Motion(BlendedPath path, Trajectory trajectory) {

  /** Times a path; empty if its limits cannot be proved. */
  public static Optional<Motion> of(BlendedPath path) {
    Trajectory trajectory = path.trajectory();
    return Limits.violation(path.robot(), trajectory).isPresent()
        ? Optional.empty()
        : Optional.of(new Motion(path, trajectory));
  }

  /** Shortens, blends and times a free polyline. */
  public static Optional<Motion> simplifyAndTime(
      Checker checker, List<double[]> polyline, int attempts, SplittableRandom random) {
    List<double[]> shorter = Shortener.shorten(checker, polyline, attempts, random);
    return BlendedPath.smooth(checker, shorter).flatMap(Motion::of);
  }
}
