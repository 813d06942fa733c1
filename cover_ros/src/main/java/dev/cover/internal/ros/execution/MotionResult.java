package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a request.
 *
 * @param plannedTrajectory null if none was found
 * @param run null unless a motion was sent
 */
public record MotionResult(
    ResultCode code,
    String message,
    @Nullable PlannedTrajectory plannedTrajectory,
    long lookupNanos,
    @Nullable Run run) {

  /**
   * A motion that was sent, and how far it got.
   *
   * @param progress the share of its time that the arm covered
   * @param maxDeviation in metres
   */
  public record Run(Command command, double progress, double maxDeviation) {}

  public static MotionResult of(RefusedException refusal, long lookupNanos) {
    return new MotionResult(refusal.code(), refusal.reason(), null, lookupNanos, null);
  }
}
