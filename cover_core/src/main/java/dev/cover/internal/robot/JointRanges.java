package dev.cover.internal.robot;

import dev.cover.internal.text.Numbers;
import java.util.Arrays;
import java.util.Optional;

/** Checks the configurations that users give against the joint limits. */
public final class JointRanges {
  private JointRanges() {}

  /** Says which joint is outside its limits, if one is, and by what values. */
  public static Optional<String> violation(Robot robot, double[] q) {
    for (int j = 0; j < q.length; j++) {
      Joint joint = robot.joints().get(j);
      if (q[j] < joint.lower() || q[j] > joint.upper()) {
        return Optional.of(
            String.format(
                "%s is at %s, outside its limits of %s to %s%s",
                joint.name(),
                Numbers.show(q[j]),
                Numbers.show(joint.lower()),
                Numbers.show(joint.upper()),
                otherUnit(robot, j, q)));
      }
    }
    return Optional.empty();
  }

  /**
   * The nearest configuration within the limits. A reading may be just past a stop, and that of a
   * continuous joint any number of turns from zero.
   */
  public static double[] nearestWithin(Robot robot, double[] q) {
    double[] within = Turns.near(robot, q, new double[q.length]);
    for (int j = 0; j < q.length; j++) {
      within[j] =
          Math.clamp(within[j], robot.joints().get(j).lower(), robot.joints().get(j).upper());
    }
    return within;
  }

  private static String otherUnit(Robot robot, int joint, double[] q) {
    if (Arrays.stream(q).allMatch(value -> Math.abs(value) <= 2 * Math.PI)) {
      return "";
    }
    return robot.chain().stream().anyMatch(axis -> axis.joint() == joint && axis.prismatic())
        ? "; the values look like millimetres, but must be metres"
        : "; the values look like degrees, but must be radians";
  }
}
