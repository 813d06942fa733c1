package dev.cover.internal.cycle;

import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Joins a step's stretches and its route into one motion that does not stop, and times it. */
final class StepTimer {
  private final Arm arm;
  private final Robot robot;
  private final Retimer retimer;

  /** For an arm with its load. */
  StepTimer(Arm arm) {
    this.arm = arm;
    robot = arm.robot();
    retimer = new Retimer(arm);
  }

  /**
   * Empty if a corner cannot be rounded, or the limits cannot be proved.
   *
   * @param route free, from the exit of {@code leading} to that of {@code trailing}
   */
  Optional<Trajectory> time(
      CollisionChecker checker,
      @Nullable Stretch leading,
      List<double[]> route,
      @Nullable Stretch trailing) {
    List<double[]> waypoints =
        new ArrayList<>(leading == null ? List.of(route.getFirst()) : leading.path().waypoints());
    int first = waypoints.size() - 1;
    for (double[] q : route) {
      if (JointSpace.distance(waypoints.getLast(), q) > 0) {
        waypoints.add(q);
      }
    }
    int last = waypoints.size() - 1;
    if (trailing != null) {
      trailing.path().waypoints().reversed().stream().skip(1).forEach(waypoints::add);
    }
    double[] blends = new double[waypoints.size()];
    for (int i = 0; leading != null && i < first; i++) {
      blends[i] = leading.path().blends()[i];
    }
    for (int i = 0; trailing != null && blends.length - 1 - i > last; i++) {
      blends[blends.length - 1 - i] = trailing.path().blends()[i];
    }
    BlendedPath path = new BlendedPath(robot, waypoints, blends);
    for (int i = Math.max(1, first); i <= last && i + 1 < blends.length; i++) {
      double widest =
          Math.min(
              leading != null && i == first ? leading.widestBlend() : Double.POSITIVE_INFINITY,
              trailing != null && i == last ? trailing.widestBlend() : Double.POSITIVE_INFINITY);
      if (!path.blendCorner(checker, i, widest)) {
        return Optional.empty();
      }
    }
    return retimer
        .retime(path.trajectory(JerkLimit.of(arm)))
        .filter(timed -> LimitChecker.violation(robot, timed).isEmpty());
  }
}
