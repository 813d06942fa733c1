package dev.cover.internal.cycle;

import dev.cover.Status;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.SnappedPose;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A plan, or why there is none.
 *
 * @param plan null for a refusal, and for a job that is done already
 * @param unrouted how many objects stay only for want of a route, or of time
 * @param explanation gives the cause of a refusal
 * @param left the objects of a job that are on no spot at its end
 */
public record Outcome(
    Status status,
    @Nullable Plan plan,
    int unrouted,
    Supplier<String> explanation,
    Supplier<List<Left>> left) {

  /**
   * An object that a job leaves where it stands.
   *
   * @param cause the main one, in the same words for all objects that share it
   */
  public record Left(SnappedPose pose, String message, String cause) {}

  static Outcome of(Plan plan) {
    return new Outcome(Status.SOLVED, plan, 0, () -> "", List::of);
  }

  static Outcome refusal(Status status, String message) {
    return new Outcome(status, null, 0, () -> message, List::of);
  }

  static Outcome of(Failure failure) {
    return new Outcome(
        Status.UNCOVERED, null, failure.isGraspable() ? 1 : 0, failure.explanation(), List::of);
  }

  /** How many objects it sets down. */
  public int moved() {
    return plan == null ? 0 : plan.transfers().size();
  }

  /** Whether it is solved, or would be with more routes. */
  public boolean isGraspable() {
    return status == Status.SOLVED || unrouted > 0;
  }

  Outcome withoutMargin() {
    return plan == null
        ? this
        : new Outcome(status, plan.withoutMargin(), unrouted, explanation, left);
  }
}
