package dev.cover.internal.ros.pickplace;

import dev.cover.internal.ros.perception.ObstacleObservation;
import java.util.List;

/**
 * What a caller of the PlanPickPlace service or the PickPlace action asks. An empty list of goals,
 * grasps or spots allows any.
 *
 * @param task empty for the first that picks and places
 * @param arrangement every obstacle, or none to use what was perceived
 * @param received the ROS time at which it came. Poses that come later overrule its own
 */
public record CycleRequest(
    String task,
    List<ObstacleObservation> arrangement,
    List<String> goals,
    List<String> grasps,
    List<String> spots,
    Mode mode,
    long received) {

  /** What is wanted, in the order of the constants in {@code cover_msgs}. */
  public enum Mode {
    START,
    RESUME,
    PUT_BACK
  }
}
