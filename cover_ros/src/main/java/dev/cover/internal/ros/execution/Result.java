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

  /** What a client is told of a plan that was found or completed. */
  static String noteOn(Plan plan) {
    return plan.lacksMargin()
        ? "the plan has no margin for noise, so a report within its tolerance may stop it"
        : "";
  }

  Result saying(ResultCode other, String why, boolean holding) {
    return new Result(other, why, plan, isFixedTime, lookupNanos, holding, run);
  }

  /** The same with a request's lookup, and the deviation of the courses that it has run before. */
  Result after(@Nullable Result earlier, long nanos) {
    Run whole =
        run == null || earlier == null || earlier.run == null
            ? run
            : new Run(
                run.stage,
                run.command,
                run.progress,
                Math.max(run.maxDeviation, earlier.run.maxDeviation));
    return new Result(code, message, plan, isFixedTime, nanos, isHolding, whole);
  }
}
