package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.cycle.Cycle;
import org.jspecify.annotations.Nullable;

/**
 * A whole pick and place, or why there is none.
 *
 * @param start the name of the pose at which it begins; {@code goal} of that at which it ends
 * @param cycle present exactly when the status is solved
 */
public record CycleAnswer(
    Status status, String message, String start, String goal, @Nullable Cycle cycle) {
  public static CycleAnswer refusal(Status status, String message) {
    return new CycleAnswer(status, message, "", "", null);
  }
}
