package dev.cover.internal.planning;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.PathSimplifier;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Retimer;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** A path with its timing, which keeps the arm's limits and which its controller can follow. */
public record TimedPath(BlendedPath path, Trajectory trajectory) {

  /** Times a path for an arm; empty if no timing keeps its limits. */
  public static Optional<TimedPath> of(ArmShape shape, BlendedPath path) {
    Trajectory trajectory = path.trajectory(JerkLimit.of(shape.arm()));
    return LimitChecker.violation(path.robot(), trajectory).isPresent()
        ? Optional.empty()
        : new Retimer(Plant.of(shape)).retime(trajectory).map(timed -> new TimedPath(path, timed));
  }

  /** Shortens, blends and times a free polyline. */
  public static Optional<TimedPath> simplifyAndTime(
      CollisionChecker checker, List<double[]> polyline, int attempts, SplittableRandom random) {
    List<double[]> shorter = PathSimplifier.shorten(checker, polyline, attempts, random);
    return BlendedPath.smooth(checker, shorter).flatMap(path -> of(checker.shape(), path));
  }
}
