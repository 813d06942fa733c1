package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * The arm's trajectory controller, as its messages show it. A command that arrives replaces any
 * other. Commands that go by one route never overtake each other, but any may be late or lost.
 */
public interface Controller {
  /** A way to send it commands. */
  enum Route {
    /** Goals are answered, and can be canceled. */
    ACTION,
    /** Nothing is heard back. */
    TOPIC
  }

  boolean isReachable(Route route);

  /**
   * Whether it may splice a command onto the one that it plays, as Lyrical's does by default. It
   * then plays a command with a past stamp from its beginning, so a brake would step backwards, and
   * it glides from its reference, so only a cancel brings that to the arm.
   */
  boolean splices();

  /** The route for a motion: the action where it is offered. */
  Route connect() throws RefusedException;

  /** Sends a command on the topic. */
  void publish(Command command);

  /** Sends a command as a goal, and tells {@code goal} what becomes of it. */
  Canceler sendGoal(Command command, ControllerGoal goal);

  /** The last of its states to arrive, however old; null if none has. */
  @Nullable ControllerState state();

  /** Asks for one goal to be canceled. If that goal is active, the controller holds the arm. */
  interface Canceler {
    void cancel();
  }
}
