package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import org.jspecify.annotations.Nullable;

/**
 * A plan, or why there is none.
 *
 * @param plan present exactly when the status is solved
 */
public record Answer(Status status, String message, @Nullable Plan plan) {
  public static Answer of(Plan plan) {
    return new Answer(Status.SOLVED, "", plan);
  }

  public static Answer refusal(Status status, String message) {
    return new Answer(status, message, null);
  }

  /** The same, begun at the whole turns of a reading. It is this very object if they agree. */
  Answer turnedTo(Robot robot, double @Nullable [] q) {
    return q == null || plan == null || Turns.agree(robot, plan.firstMove().state().joints(), q)
        ? this
        : of(plan.turnedTo(q));
  }
}
