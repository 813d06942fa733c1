package dev.cover.internal.motion;

import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Proves that a trajectory's quintics keep within a robot's limits. */
public final class LimitChecker {
  private static final double TOLERANCE = 1e-9;
  private static final int MAX_HALVINGS = 16;
  private static final List<String> QUANTITIES =
      List.of("position", "velocity", "acceleration", "jerk");

  private LimitChecker() {}

  /** The first limit that is not proved to hold, in words. */
  public static Optional<String> violation(Robot robot, Trajectory trajectory) {
    double[] times = trajectory.times();
    double[] control = new double[Trajectory.DEGREE + 1];
    for (int i = 0; i + 1 < times.length; i++) {
      double span = times[i + 1] - times[i];
      if (!(span > 0)) {
        return Optional.of("its times do not rise at point " + (i + 1));
      }
      for (int j = 0; j < robot.joints().size(); j++) {
        Joint joint = robot.joints().get(j);
        trajectory.control(i, j, control);
        for (int order = 0; order < QUANTITIES.size(); order++) {
          double high = upper(joint, order);
          double low = order == 0 ? joint.lower() : -high;
          int degree = Trajectory.DEGREE - order;
          boolean isFree = order == 0 && joint.isContinuous();
          if (!isFree
              && !staysWithin(control, degree, low - TOLERANCE, high + TOLERANCE, MAX_HALVINGS)) {
            return Optional.of(
                String.format(
                    Locale.ROOT,
                    "the %s of %s leaves [%s, %s] after %.3f s",
                    QUANTITIES.get(order),
                    joint.name(),
                    low,
                    high,
                    times[i]));
          }
          // The next derivative in time is again a Bézier curve, of one degree less.
          double perSecond = degree / span;
          for (int k = 0; k < degree; k++) {
            control[k] = perSecond * (control[k + 1] - control[k]);
          }
        }
      }
    }
    return Optional.empty();
  }

  private static double upper(Joint joint, int order) {
    return switch (order) {
      case 0 -> joint.upper();
      case 1 -> joint.maxVelocity();
      case 2 -> joint.maxAcceleration();
      default -> joint.maxJerk();
    };
  }

  private static boolean staysWithin(
      double[] control, int last, double low, double high, int halvings) {
    boolean inside = true;
    for (int k = 0; k <= last; k++) {
      if (!(control[k] >= low && control[k] <= high)) {
        if (k == 0 || k == last || halvings == 0) {
          return false;
        }
        inside = false;
      }
    }
    if (inside) {
      return true;
    }
    double[] earlier = new double[control.length];
    double[] later = control.clone();
    for (int round = 0; round <= last; round++) {
      earlier[round] = later[0];
      for (int k = 0; k < last - round; k++) {
        later[k] = (later[k] + later[k + 1]) / 2;
      }
    }
    return staysWithin(earlier, last, low, high, halvings - 1)
        && staysWithin(later, last, low, high, halvings - 1);
  }
}
