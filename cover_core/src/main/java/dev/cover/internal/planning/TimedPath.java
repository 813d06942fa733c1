package dev.cover.internal.planning;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.PathSimplifier;
import dev.cover.internal.motion.Trajectory;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** A path with its timing, proved to keep within the robot's limits. */
public record TimedPath(BlendedPath path, Trajectory trajectory) {

  /** Times a path; empty if its limits cannot be proved. */
  public static Optional<TimedPath> of(BlendedPath path) {
    Trajectory trajectory = path.trajectory();
    return LimitChecker.violation(path.robot(), trajectory).isPresent()
        ? Optional.empty()
        : Optional.of(new TimedPath(path, trajectory));
  }

  /** Shortens, blends and times a free polyline. */
  public static Optional<TimedPath> simplifyAndTime(
      CollisionChecker checker, List<double[]> polyline, int attempts, SplittableRandom random) {
    List<double[]> shorter = PathSimplifier.shorten(checker, polyline, attempts, random);
    return BlendedPath.smooth(checker, shorter).flatMap(TimedPath::of);
  }
}
