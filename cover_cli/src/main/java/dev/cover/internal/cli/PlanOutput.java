package dev.cover.internal.cli;

import dev.cover.BadInputException;
import dev.cover.Status;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.report.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code plan} prints.
 *
 * @param path the number of the stored path, or -1 for a refusal or a motion planned from scratch
 * @param trajectory present exactly when the status is solved
 */
record PlanOutput(
    Status status,
    String message,
    String start,
    String goal,
    int path,
    @Nullable Trajectory trajectory) {

  static PlanOutput refusal(Status status, String message) {
    return new PlanOutput(status, message, "", "", -1, null);
  }

  static PlanOutput invalid(BadInputException fault) {
    return refusal(Status.INVALID, String.valueOf(fault.getMessage()));
  }

  String text() {
    if (trajectory == null) {
      return status.label() + ": " + message;
    }
    return "solved: from "
        + (start.isEmpty() ? "where the arm is" : start)
        + " to "
        + goal
        + (path < 0 ? ", planned from scratch (not fixed-time); " : " by path " + path + "; ")
        + trajectory.times().length
        + " points, "
        + Math.round(trajectory.duration() * 1e3) / 1e3
        + " s at full speed";
  }

  Json json(List<String> jointNames) {
    Json json = new Json().put("status", status.label());
    if (trajectory == null) {
      return json.put("message", message);
    }
    List<Json> points = new ArrayList<>();
    for (int i = 0; i < trajectory.times().length; i++) {
      points.add(
          new Json()
              .put("t", trajectory.times()[i])
              .put("positions", trajectory.positions()[i])
              .put("velocities", trajectory.velocities()[i])
              .put("accelerations", trajectory.accelerations()[i]));
    }
    return json.put("start", start)
        .put("goal", goal)
        .put("path", path < 0 ? null : Integer.valueOf(path))
        .put("fixed_time", path >= 0)
        .put("trajectory", new Json().put("joint_names", jointNames).put("points", points));
  }
}
