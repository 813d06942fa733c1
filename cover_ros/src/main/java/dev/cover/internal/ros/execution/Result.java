package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a request, or how it stands so far.
 *
 * @param plan null if none was found
 * @param isFixedTime whether it is a stored path that a lookup alone found
 * @param isHolding whether the hand may hold an object
 * @param run null unless the plan has been run
 */
public record Result(
    ResultCode code,
    String message,
    @Nullable Plan plan,
    boolean isFixedTime,
    long lookupNanos,
    boolean isHolding,
    @Nullable Run run) {

  /**
   * How far a plan got.
   *
   * @param stage the name of the segment that was begun last
   * @param command the last motion that was sent, if any
   * @param progress the share of that motion's time that the arm covered
   * @param maxDeviation in metres, over all motions
   */
  public record Run(
      String stage, @Nullable Command command, double progress, double maxDeviation) {}

  public static Result of(RefusedException refusal, boolean isHolding) {
    return new Result(refusal.code(), refusal.reason(), null, false, 0, isHolding, null);
  }
}
