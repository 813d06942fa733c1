package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan, or why there is none.
 *
 * @param plan null for a refusal, and for a job that is done already
 * @param left the objects of a job that are on no spot at its end
 */
public record Answer(Status status, String message, @Nullable Plan plan, List<Outcome.Left> left) {
  public static Answer of(Plan plan) {
    return new Answer(Status.SOLVED, "", plan, List.of());
  }

  public static Answer refusal(Status status, String message) {
    return new Answer(status, message, null, List.of());
  }

  public boolean isRefusal() {
    return status != Status.SOLVED && status != Status.PARTIAL;
  }

  Answer with(Plan other) {
    return new Answer(status, message, other, left);
  }

  /** The same, begun at the whole turns of a reading. It is this very object if they agree. */
  Answer turnedTo(Robot robot, double @Nullable [] q) {
    return q == null || plan == null || Turns.agree(robot, plan.firstMove().state().joints(), q)
        ? this
        : with(plan.turnedTo(q));
  }
}
