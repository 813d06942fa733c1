package dev.cover.internal.ros.gripper;

import dev.cover.internal.robot.Linkage;
import dev.cover.internal.ros.outcome.RefusedException;
import java.util.function.Consumer;

/** The arm's gripper. A command cannot be canceled, because Franka's lets go when it is. */
public interface Gripper {
  /**
   * A grasp or a release.
   *
   * @param open the fingers' opening while the hand is empty
   * @param closed the same on the object
   * @param tolerance metres by which a finger may miss its position
   */
  record Command(boolean isGrasp, double open, double closed, Linkage linkage, double tolerance) {
    /** Where the fingers should end. */
    public double target() {
      return isGrasp ? closed : open;
    }

    /** Where a position controller is sent. */
    public double setPoint() {
      return isGrasp ? linkage.squeezed(open, closed) : open;
    }

    /** The end of the range, to which Franka's hand closes unless it meets something. */
    public double shut() {
      return closed > open ? linkage.most() : linkage.least();
    }
  }

  /** How a command ended. */
  enum Outcome {
    DONE,
    /** The fingers moved, but did not end on the object, or did not open. */
    MISSED,
    /** The gripper refused, or had a fault. */
    FAILED
  }

  /**
   * The gripper's answer.
   *
   * @param position the opening by a position controller, which may answer while the fingers still
   *     move; NaN from a gripper that answers when they have stopped
   * @param text its own words, or empty
   */
  record Answer(Outcome outcome, double position, String text) {}

  /** Throws unless a command could be sent now. */
  void requireReachable() throws RefusedException;

  /** The opening at which fingers end that are sent to grasp, and meet nothing. */
  double onNothing(Command grasp);

  /** Sends a command. The answer may come on any thread, or never. */
  void send(Command command, Consumer<Answer> onAnswer) throws RefusedException;
}
