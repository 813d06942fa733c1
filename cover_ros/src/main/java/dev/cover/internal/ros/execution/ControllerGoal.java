package dev.cover.internal.ros.execution;

/** What the controller has said of one goal so far. Thread-safe. */
public final class ControllerGoal {
  /** Success proves nothing of the arm, since controllers check no tolerance by default. */
  public enum State {
    PENDING,
    REJECTED,
    ACTIVE,
    SUCCEEDED,
    CANCELED,
    ABORTED
  }

  /** A controller gives no reason, so this follows each failure to start a motion with efforts. */
  static final String EFFORTS_ADVICE =
      "The trajectory has efforts, which joint_trajectory_controller takes only on an effort"
          + " command interface, from Jazzy on; use such a controller, or set controller.feedforward"
          + " to false in the scene and build the roadmap again";

  private final boolean hasEfforts;
  private State state = State.PENDING;
  private String failure = "";

  ControllerGoal(boolean hasEfforts) {
    this.hasEfforts = hasEfforts;
  }

  public synchronized void answer(boolean accepted) {
    if (state == State.PENDING) {
      state = accepted ? State.ACTIVE : State.REJECTED;
      failure =
          accepted
              ? ""
              : "the controller rejected the trajectory; its log says why"
                  + (hasEfforts ? ". " + EFFORTS_ADVICE : "");
    }
  }

  /** Records its result, which the text describes. */
  public synchronized void end(State outcome, String text) {
    state = outcome;
    failure = outcome == State.SUCCEEDED ? "" : "the controller's goal ended as " + text;
  }

  synchronized State state() {
    return state;
  }

  synchronized boolean wasAccepted() {
    return state != State.PENDING && state != State.REJECTED;
  }

  synchronized boolean hasEnded() {
    return state != State.PENDING && state != State.ACTIVE;
  }

  /** Why the controller is not playing it; empty unless it was rejected or cut short. */
  synchronized String failure() {
    return failure;
  }
}
