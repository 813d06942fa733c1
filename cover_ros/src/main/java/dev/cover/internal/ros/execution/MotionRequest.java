package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.perception.ObstacleObservation;
import java.util.List;

/**
 * What a caller of the Plan service or the Move action asks.
 *
 * @param task empty for the default
 * @param arrangement every obstacle, or none to use what was perceived
 * @param goals empty for any
 * @param scratchTimeout seconds allowed for planning off the roadmap; zero for none
 * @param received the ROS time at which it came. Poses that come later overrule its own
 */
public record MotionRequest(
    String task,
    List<ObstacleObservation> arrangement,
    List<String> goals,
    Mode mode,
    boolean execute,
    double scratchTimeout,
    long received) {

  /** Which motion is wanted, in the order of the constants in {@code cover_msgs}. */
  public enum Mode {
    FORWARD,
    REVERSE,
    RESUME,
    GO_BACK
  }
}
