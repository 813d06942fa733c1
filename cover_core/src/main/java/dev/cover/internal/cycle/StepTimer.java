package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.BlendedPath;
import dev.cover.internal.motion.JerkLimit;
import dev.cover.internal.motion.LimitChecker;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Robot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Joins a step's stretches and its route into one motion that does not stop, and times it. */
final class StepTimer {
  private static final int MAX_REMEMBERED = 512;

  private final Robot robot;
  private final JerkLimit jerk;
  private final Retimer retimer;

  /** Whether the retimer proves the joints' limits, as it does where masses are known. */
  private final boolean provesLimits;

  /** A return depends on little but its release, so the same few are timed again and again. */
  private final Map<Curve, Optional<Trajectory>> returns = new HashMap<>();

  /** For an arm with its load. */
  StepTimer(ArmShape shape) {
    robot = shape.arm().robot();
    jerk = JerkLimit.of(shape.arm());
    retimer = new Retimer(Plant.of(shape));
    provesLimits = shape.arm().dynamics().isPresent();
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
    if (trailing != null) {
      return time(path);
    }
    if (returns.size() == MAX_REMEMBERED) {
      returns.clear();
    }
    // A curve compares rows by their values, and these rows decide the timing.
    Curve key =
        new Curve(Stream.concat(waypoints.stream(), Stream.of(blends)).toArray(double[][]::new));
    return returns.computeIfAbsent(key, _ -> time(path));
  }

  private Optional<Trajectory> time(BlendedPath path) {
    return retimer
        .retime(path.trajectory(jerk))
        .filter(timed -> provesLimits || LimitChecker.violation(robot, timed).isEmpty());
  }
}
