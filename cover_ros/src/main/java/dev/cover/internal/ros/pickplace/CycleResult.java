package dev.cover.internal.ros.pickplace;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a request about a cycle.
 *
 * @param planned null if none was found
 * @param stage where it ended; null if nothing began
 * @param isHolding whether the hand may hold the object
 * @param maxDeviation in metres
 */
public record CycleResult(
    ResultCode code,
    String message,
    @Nullable PlannedCycle planned,
    long lookupNanos,
    @Nullable Stage stage,
    boolean isHolding,
    double maxDeviation) {

  public static CycleResult of(RefusedException refusal) {
    return new CycleResult(refusal.code(), refusal.reason(), null, 0, null, false, 0);
  }
}
