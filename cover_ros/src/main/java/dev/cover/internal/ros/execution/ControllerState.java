package dev.cover.internal.ros.execution;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One message of the controller's {@code controller_state}.
 *
 * @param reference the positions that it commands, in the order of its joint names
 * @param feedback the positions that it measures; may be empty
 * @param speedScaling the rate at which it plays; zero if it is paused, or does not say
 * @param stamp in nanoseconds on its own clock
 * @param received the ROS time at which it arrived
 * @param heard the steady time at which it arrived
 */
public record ControllerState(
    List<String> jointNames,
    double[] reference,
    double[] feedback,
    double speedScaling,
    long stamp,
    long received,
    long heard) {

  /** The reference of some joints; null unless each has a finite one. */
  double @Nullable [] referenceOf(List<String> names) {
    return select(reference, names);
  }

  /** The same of the feedback. */
  double @Nullable [] feedbackOf(List<String> names) {
    return select(feedback, names);
  }

  private double @Nullable [] select(double[] values, List<String> names) {
    double[] q = new double[names.size()];
    for (int j = 0; j < q.length; j++) {
      int index = jointNames.indexOf(names.get(j));
      if (index < 0 || values.length != jointNames.size() || !Double.isFinite(values[index])) {
        return null;
      }
      q[j] = values[index];
    }
    return q;
  }
}
