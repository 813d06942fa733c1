package dev.cover.ros.execution;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.planning.Course;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a request.
 *
 * @param course null if none was found
 * @param run null unless a motion was sent
 */
public record Answer(
    Verdict verdict, String message, @Nullable Course course, long lookupNanos, @Nullable Run run) {

  /**
   * A motion that was sent, and how far it got.
   *
   * @param progress the share of its time that the arm covered
   * @param maxDeviation in metres
   */
  public record Run(Command command, double progress, double maxDeviation) {}

  public static Answer of(Refusal refusal, long lookupNanos) {
    return new Answer(refusal.verdict(), refusal.reason(), null, lookupNanos, null);
  }
}
