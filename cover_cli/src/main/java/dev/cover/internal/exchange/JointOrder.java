package dev.cover.internal.exchange;

import dev.cover.internal.robot.Robot;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where each of the robot's joints stands in a file's rows.
 *
 * @param width the numbers in a row, which may hold other joints too
 */
record JointOrder(int[] columns, int width) {

  /** By the {@code joint_names} of a document, or else in the robot's own order. */
  static JointOrder of(Value document, Robot robot) {
    int joints = robot.joints().size();
    return document
        .find("joint_names")
        .map(names -> named(names, robot))
        .orElseGet(() -> new JointOrder(IntStream.range(0, joints).toArray(), joints));
  }

  double[] waypoint(Value row) {
    double[] numbers = row.numbers(width);
    return Arrays.stream(columns).mapToDouble(column -> numbers[column]).toArray();
  }

  private static JointOrder named(Value list, Robot robot) {
    List<String> names = list.items().stream().map(Value::text).toList();
    for (String joint : robot.jointNames()) {
      int times = Collections.frequency(names, joint);
      if (times != 1) {
        throw list.error(
            joint + (times == 0 ? " is missing from " : " is repeated in ") + Spelling.list(names));
      }
    }
    return new JointOrder(
        robot.jointNames().stream().mapToInt(names::indexOf).toArray(), names.size());
  }
}
