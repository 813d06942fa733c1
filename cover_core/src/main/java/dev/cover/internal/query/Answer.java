package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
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

  /** The same, with its trajectory {@linkplain Trajectory#turnedTo turned to} a reading. */
  Answer turnedTo(Robot robot, double[] q) {
    return trajectory == null || Turns.agree(robot, trajectory.positions()[0], q)
        ? this
        : new Answer(status, message, start, goal, path, trajectory.turnedTo(robot, q));
  }

  public static Answer refusal(Status status, String message) {
    return new Answer(status, message, "", "", -1, null);
  }
}
