package dev.cover.internal.cli;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.query.Answer;
import dev.cover.internal.report.Json;
import dev.cover.internal.retiming.Feedforward;
import dev.cover.internal.robot.Arm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How {@code plan} prints an answer. */
final class PlanOutput {
  private final Arm arm;
  private final Map<Integer, Written> byPath = new HashMap<>();

  private record Written(Answer answer, String json) {}

  PlanOutput(Arm arm) {
    this.arm = arm;
  }

  static String text(Answer answer) {
    Trajectory trajectory = answer.trajectory();
    if (trajectory == null) {
      return answer.status().label() + ": " + answer.message();
    }
    return "solved: from "
        + (answer.start().isEmpty() ? "where the arm is" : answer.start())
        + " to "
        + answer.goal()
        + (answer.path() < 0
            ? ", planned from scratch (not fixed-time); "
            : " by path " + answer.path() + "; ")
        + trajectory.times().length
        + " points, "
        + Math.round(trajectory.duration() * 1e3) / 1e3
        + " s at full speed";
  }

  /** An answer on one line. A stored path is written out anew only if it was turned. */
  String json(Answer answer) {
    Written last = byPath.get(answer.path());
    if (last == null || !last.answer().equals(answer)) {
      last = new Written(answer, toJson(answer).toString());
      byPath.put(answer.path(), last);
    }
    return last.json();
  }

  private Json toJson(Answer answer) {
    Trajectory trajectory = answer.trajectory();
    Json json = new Json().put("status", answer.status().label());
    if (trajectory == null) {
      return json.put("message", answer.message());
    }
    return json.put("start", answer.start())
        .put("goal", answer.goal())
        .put("path", answer.path() < 0 ? null : Integer.valueOf(answer.path()))
        .put("fixed_time", answer.path() >= 0)
        .put("trajectory", json(arm, trajectory));
  }

  /** A trajectory, with the efforts of an arm whose controller takes them. */
  static Json json(Arm arm, Trajectory trajectory) {
    double[][] efforts = Feedforward.efforts(arm, trajectory);
    List<Json> points = new ArrayList<>();
    for (int i = 0; i < trajectory.times().length; i++) {
      points.add(
          new Json()
              .put("t", trajectory.times()[i])
              .put("positions", trajectory.positions()[i])
              .put("velocities", trajectory.velocities()[i])
              .put("accelerations", trajectory.accelerations()[i]));
      if (efforts.length > 0) {
        points.getLast().put("effort", efforts[i]);
      }
    }
    return new Json().put("joint_names", arm.robot().jointNames()).put("points", points);
  }
}
