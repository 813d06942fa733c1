package dev.cover.internal.ros.pickplace;

import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One closing or opening of the fingers, while the arm rests. It cannot be stopped, only waited
 * for. The gripper's word is not enough where the joint states have the fingers too.
 */
final class Grip {
  /** Tuning: real seconds for the joint states to catch up. Franka's fingers come at 15 Hz. */
  private static final double REPORT_TIME = 1;

  private final Gripper.Command command;
  private final ArmModel after;
  private final WorldStateMonitor world;
  private final long began;
  private volatile Gripper.@Nullable Answer answer;
  private long unanswered;

  /**
   * Sends the command.
   *
   * @param after the arm as it should be afterwards
   */
  Grip(Gripper gripper, Gripper.Command command, ArmModel after, WorldStateMonitor world)
      throws RefusedException {
    this.command = command;
    this.after = after;
    this.world = world;
    began = world.clocks().steadyNow();
    unanswered = began;
    gripper.send(command, heard -> answer = heard);
  }

  boolean isGrasp() {
    return command.isGrasp();
  }

  /**
   * Whether the fingers are where they should be. Throws once it is known that they will not be.
   */
  boolean isDone() throws RefusedException {
    Gripper.Answer heard = answer;
    double timeout = world.settings().gripperTimeout();
    if (heard == null) {
      unanswered = world.clocks().steadyNow();
      if (world.clocks().since(began) > timeout) {
        throw RefusedException.of(
            ResultCode.GRIPPER_FAILED,
            "the gripper did not %s within the gripper_timeout of %.1f s",
            verb(),
            timeout);
      }
      return false;
    }
    if (heard.outcome() == Gripper.Outcome.FAILED) {
      throw RefusedException.of(
          ResultCode.GRIPPER_FAILED, "the gripper did not %s%s", verb(), detail(heard.text()));
    }
    if (heard.outcome() == Gripper.Outcome.MISSED) {
      throw missed("");
    }
    if (!world.reportsFingers(after)) {
      if (Math.abs(heard.position() - command.target()) > command.tolerance()) {
        throw missed(String.format(Locale.ROOT, "they are at %.4f", heard.position()));
      }
      return true;
    }
    try {
      world.fingerError(after, ResultCode.GRASP_FAILED);
      return true;
    } catch (RefusedException elsewhere) {
      if (world.clocks().since(unanswered) > REPORT_TIME
          && (command.isGrasp() || world.clocks().since(began) > timeout)) {
        throw missed(elsewhere.reason());
      }
      return false;
    }
  }

  private RefusedException missed(String where) {
    return command.isGrasp()
        ? RefusedException.of(
            ResultCode.GRASP_FAILED,
            "the fingers closed on nothing, or not at the grasp's %.4f%s",
            command.closed(),
            detail(where))
        : RefusedException.of(
            ResultCode.GRIPPER_FAILED,
            "the fingers did not open to %.4f%s",
            command.open(),
            detail(where));
  }

  private String verb() {
    return command.isGrasp() ? "close" : "open";
  }

  private static String detail(String text) {
    return text.isEmpty() ? "" : ": " + text;
  }
}
