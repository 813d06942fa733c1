package dev.cover.internal.ros.execution;

import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a request, or how it stands so far.
 *
 * @param plan null if none was found
 * @param isFixedTime whether it is a stored path that a lookup alone found
 * @param isHolding whether the hand may hold an object
 * @param run null unless the plan has been run
 * @param tally of a job
 */
public record Result(
    ResultCode code,
    String message,
    @Nullable Plan plan,
    boolean isFixedTime,
    long lookupNanos,
    boolean isHolding,
    @Nullable Run run,
    Tally tally) {

  /** The objects that have been set on spots, or are planned to be, and those that are left. */
  public record Tally(List<Plan.Transfer> moved, List<Outcome.Left> left) {
    static final Tally NONE = new Tally(List.of(), List.of());
  }

  /** One that is of no job. */
  public Result(
      ResultCode code,
      String message,
      @Nullable Plan plan,
      boolean isFixedTime,
      long lookupNanos,
      boolean isHolding,
      @Nullable Run run) {
    this(code, message, plan, isFixedTime, lookupNanos, isHolding, run, Tally.NONE);
  }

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

  /** Of a job that was only planned. */
  static Result ofJob(Answer answer, long lookupNanos, boolean isHolding) {
    Plan plan = answer.plan();
    String message = plan != null && answer.message().isEmpty() ? noteOn(plan) : answer.message();
    return new Result(
        ResultCode.of(answer.status()),
        message,
        plan,
        false,
        lookupNanos,
        isHolding,
        null,
        new Tally(plan == null ? List.of() : plan.transfers(), answer.left()));
  }

  /** What a client is told of a plan that was found or completed. */
  static String noteOn(Plan plan) {
    return plan.lacksMargin()
        ? "the plan has no margin for noise, so a report within its tolerance may stop it"
        : "";
  }

  Result saying(ResultCode other, String why, boolean holding) {
    return new Result(other, why, plan, isFixedTime, lookupNanos, holding, run, tally);
  }

  Result with(Tally other) {
    return new Result(code, message, plan, isFixedTime, lookupNanos, isHolding, run, other);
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
    return new Result(code, message, plan, isFixedTime, nanos, isHolding, whole, tally);
  }
}
