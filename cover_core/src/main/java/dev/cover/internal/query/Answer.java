package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.motion.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * A motion, or why there is none.
 *
 * @param start the name of the pose at which it begins; empty if it begins at the given joints
 * @param goal the name of the pose at which it ends
 * @param path the number of the stored path, or -1 for a refusal or a motion planned from scratch
 * @param trajectory at full speed; present exactly when the status is solved
 */
public record Answer(
    Status status,
    String message,
    String start,
    String goal,
    int path,
    @Nullable Trajectory trajectory) {

  public static Answer refusal(Status status, String message) {
    return new Answer(status, message, "", "", -1, null);
  }
}
