package dev.cover.internal.ros.planning;

import dev.cover.internal.ros.perception.ObstacleObservation;
import java.util.List;

/**
 * What a caller of any of the node's services and actions asks. An empty list of goals, grasps or
 * spots allows any.
 *
 * @param task empty for the default
 * @param arrangement every obstacle, or none to use what was perceived
 * @param scratchTimeout seconds allowed for planning off the roadmap; zero for none
 * @param received the ROS time at which it came. Poses that come later overrule its own
 */
public record Request(
    Kind kind,
    Mode mode,
    String task,
    List<ObstacleObservation> arrangement,
    List<String> goals,
    List<String> grasps,
    List<String> spots,
    boolean execute,
    double scratchTimeout,
    long received) {

  /** What the caller's message can hold. The last plan of each kind is remembered. */
  public enum Kind {
    MOTION,
    PICK_PLACE;

    /** A mode as its callers know it. */
    public String nameOf(Mode mode) {
      return switch (mode) {
        case FORWARD -> this == PICK_PLACE ? "START" : mode.name();
        case GO_BACK -> this == PICK_PLACE ? "PUT_BACK" : mode.name();
        case REVERSE, RESUME, GO_HOME -> mode.name();
      };
    }
  }

  /** Which plan is wanted. */
  public enum Mode {
    FORWARD,
    REVERSE,
    RESUME,
    GO_BACK,
    GO_HOME
  }

  /** Whether it goes on from wherever the last plan has left the arm. */
  public boolean continues() {
    return mode != Mode.FORWARD && mode != Mode.REVERSE;
  }

  /** The same request for another way. */
  public Request as(Mode other, List<String> ends, double timeout) {
    return new Request(
        kind, other, task, arrangement, ends, grasps, spots, execute, timeout, received);
  }
}
