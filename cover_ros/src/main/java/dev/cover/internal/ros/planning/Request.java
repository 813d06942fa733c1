package dev.cover.internal.ros.planning;

import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.scene.Task;
import java.util.List;

/**
 * What a caller of any of the node's services and actions asks. An empty list of goals, grasps or
 * spots allows any.
 *
 * @param task empty for the default
 * @param arrangement every obstacle, or none to use what was perceived
 * @param scratchTimeout seconds allowed for planning off the roadmap; zero for none
 * @param areSpotsEmptied whether what was set down out of view has been taken away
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
    boolean areSpotsEmptied,
    long received) {

  /** What the caller's message can hold. The last plan of each kind is remembered. */
  public enum Kind {
    MOTION,
    PICK_PLACE,
    JOB;

    public static Kind of(Task task) {
      return task.isJob() ? JOB : task.picks() ? PICK_PLACE : MOTION;
    }

    public boolean picks() {
      return this != MOTION;
    }

    /** A mode as its callers know it. */
    public String nameOf(Mode mode) {
      return switch (mode) {
        case FORWARD -> picks() ? "START" : mode.name();
        case GO_BACK -> picks() ? "PUT_BACK" : mode.name();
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

  /** The same request for another way, once it has begun. */
  public Request as(Mode other, List<String> ends, double timeout) {
    return new Request(
        kind,
        other,
        task,
        arrangement,
        ends,
        grasps,
        spots,
        execute,
        timeout,
        /* areSpotsEmptied= */ false,
        received);
  }
}
