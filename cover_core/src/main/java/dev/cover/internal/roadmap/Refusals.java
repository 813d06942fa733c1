package dev.cover.internal.roadmap;

import java.util.ArrayList;
import java.util.List;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.geometry.Shape;
import java.math.BigDecimal;
import java.math.MathContext;

/** The wording for questions that cannot be looked up. */
final class Refusals {
  private static final List<String> COORDINATES = List.of("x", "y", "z", "yaw");
  private static final MathContext DIGITS = new MathContext(7);

  private Refusals() {}

  static String ofPlacement(
      Movable obstacle, Placement.State state, double[] reported, double moved) {
    String name = obstacle.name();
    return switch (state) {
      case PLACED, ABSENT -> "";
      case MISSING -> name + " has no pose: give one, or say that it is absent";
      case NOT_FINITE -> name + " has a pose that is not finite: " + pose(reported);
      case NO_YAW -> name + " can turn, so its pose needs a yaw: give x, y, z and yaw";
      case BAD_QUATERNION ->
          name + " has a quaternion that is not of unit length: " + pose(reported);
      case OUTSIDE ->
          name
              + " at "
              + pose(reported)
              + " is outside its region ("
              + region(obstacle, reported.length)
              + ") by "
              + number(moved)
              + " m; its tolerance is "
              + number(obstacle.tolerance())
              + " m";
    };
  }

  static String notAtStart(Terminal nearest, double deviation, double clearance) {
    return "the arm is at no start: it is up to "
        + number(deviation)
        + " m from the nearest, "
        + nearest.name()
        + ", and must be within the clearance of "
        + number(clearance)
        + " m";
  }

  /** {@code count} is how many values were given, or -1 if that was right. */
  static String badJoints(Robot robot, int count) {
    return count < 0
        ? "joints holds a value that is not finite"
        : "joints has " + count + " values, but the arm has " + robot.joints().size() + " joints";
  }

  static String unknown(String kind, String name, List<String> known) {
    String choices = known.isEmpty() ? "there is none" : "the roadmap has " + list(known);
    return "unknown " + kind + " '" + name + "': " + choices;
  }

  /** Such as "a, b and c". */
  static String list(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  private static String pose(double[] values) {
    List<String> numbers = new ArrayList<>();
    for (double value : values) {
      numbers.add(number(value));
    }
    if (values.length > COORDINATES.size()) {
      numbers.set(3, "quaternion x y z w " + numbers.get(3));
    }
    return "[" + String.join(", ", numbers) + "]";
  }

  private static String region(Movable obstacle, int reportedCount) {
    List<String> parts = new ArrayList<>();
    int coordinates = PoseSpace.of(obstacle).yawPeriod() > 0 ? 4 : 3;
    for (int c = 0; c < coordinates; c++) {
      Region.Range range = obstacle.region().range(c);
      String high = range.width() > 0 ? " to " + number(range.high()) : "";
      parts.add(COORDINATES.get(c) + " " + number(range.low()) + high);
    }
    if (reportedCount > COORDINATES.size() && !(obstacle.shape() instanceof Shape.Sphere)) {
      parts.add("upright");
    }
    return String.join(", ", parts);
  }

  private static String number(double value) {
    if (!Double.isFinite(value) || Math.abs(value) > 1e9 || Math.abs(value) < 1e-9) {
      return value == 0 ? "0" : Double.toString(value);
    }
    return new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString();
  }
}
