package dev.cover.internal.cli;

import dev.cover.Status;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.report.Json;
import dev.cover.internal.retiming.Feedforward;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How {@code plan} prints an answer. */
final class PlanOutput {
  private final Map<Integer, Written> byPath = new HashMap<>();

  private record Written(Answer answer, String json) {}

  static String text(Answer answer, boolean isJob) {
    Plan plan = answer.plan();
    if (isJob && !answer.isRefusal()) {
      return job(answer);
    }
    if (plan == null) {
      return answer.status().label() + ": " + answer.message();
    }
    String start = plan.start().isEmpty() ? "where the arm is" : plan.start();
    String how = plan.transfers().isEmpty() ? oneMotion(plan) : pickAndPlace(plan);
    return "solved: from "
        + start
        + " to "
        + plan.goal()
        + how
        + " at full speed"
        + (plan.lacksMargin() ? "; it has no margin for noisy reports" : "");
  }

  /** A line for the whole, and one for each object. */
  private static String job(Answer answer) {
    Plan plan = answer.plan();
    List<String> lines = new ArrayList<>();
    if (plan == null) {
      lines.add("solved: there is nothing to move");
    } else {
      lines.add(
          "%s: %s moved, from %s to %s; %s s at full speed%s"
              .formatted(
                  answer.status().label(),
                  plan.transfers().size(),
                  plan.start().isEmpty() ? "where the arm is" : plan.start(),
                  plan.goal(),
                  Math.round(plan.duration() * 1e3) / 1e3,
                  plan.lacksMargin() ? "; it has no margin for noisy reports" : ""));
      plan.transfers()
          .forEach(
              one ->
                  lines.add(
                      "  %s to %s, with grasp %s"
                          .formatted(
                              one.held().kind().name(), one.spot(), one.held().grasp().name())));
    }
    answer
        .left()
        .forEach(
            one ->
                lines.add(
                    "  %s is left: %s".formatted(one.pose().obstacle().name(), one.message())));
    return String.join("\n", lines);
  }

  private static String oneMotion(Plan plan) {
    return (plan.path() < 0
            ? ", planned from scratch (not fixed-time); "
            : " by path " + plan.path() + "; ")
        + plan.firstMove().trajectory().times().length
        + " points, "
        + seconds(plan.firstMove());
  }

  private static String pickAndPlace(Plan plan) {
    Plan.Transfer transfer = plan.transfers().getFirst();
    return "%s with grasp %s and spot %s; %s"
        .formatted(
            transfer.held().kind().isCounted() ? ", taking " + transfer.held().kind().name() : "",
            transfer.held().grasp().name(),
            transfer.spot(),
            plan.moves().stream()
                .map(move -> move.name() + " " + seconds(move))
                .collect(Collectors.joining(", ")));
  }

  private static String seconds(Move move) {
    return Math.round(move.trajectory().duration() * 1e3) / 1e3 + " s";
  }

  /** An answer on one line. A stored path is written out anew only if it was turned. */
  String json(Answer answer, boolean isJob) {
    if (isJob) {
      return jobToJson(answer).toString();
    }
    int path = answer.plan() == null ? -1 : answer.plan().path();
    Written last = byPath.get(path);
    if (last == null || !last.answer().equals(answer)) {
      last = new Written(answer, toJson(answer).toString());
      byPath.put(path, last);
    }
    return last.json();
  }

  private static Json toJson(Answer answer) {
    Plan plan = answer.plan();
    Json json = new Json().put("status", answer.status().label());
    if (plan == null) {
      return json.put("message", answer.message());
    }
    json.put("start", plan.start()).put("goal", plan.goal());
    if (plan.transfers().isEmpty()) {
      return json.put("path", plan.path() < 0 ? null : Integer.valueOf(plan.path()))
          .put("fixed_time", plan.path() >= 0)
          .put("trajectory", trajectory(plan.firstMove()));
    }
    Plan.Transfer transfer = plan.transfers().getFirst();
    if (transfer.held().kind().isCounted()) {
      json.put("index", transfer.held().kind().index());
    }
    return withChoice(json, transfer)
        .put("margin", !plan.lacksMargin())
        .put("steps", plan.moves().stream().map(move -> step(move, null)).toList());
  }

  private static Json jobToJson(Answer answer) {
    Plan plan = answer.plan();
    Json json = new Json().put("status", answer.status().label());
    if (answer.status() != Status.SOLVED) {
      json.put("message", answer.message());
    }
    if (!answer.isRefusal()) {
      Iterator<Plan.Transfer> transfers =
          (plan == null ? List.<Plan.Transfer>of() : plan.transfers()).iterator();
      List<Json> steps = new ArrayList<>();
      for (Move move : plan == null ? List.<Move>of() : plan.moves()) {
        steps.add(step(move, move.state().held() == null ? null : transfers.next()));
      }
      json.put("start", plan == null ? "" : plan.start())
          .put("goal", plan == null ? "" : plan.goal())
          .put("margin", plan == null || !plan.lacksMargin())
          .put("steps", steps);
    }
    return json.put(
        "left",
        answer.left().stream()
            .map(one -> withObject(new Json(), one.pose().obstacle()).put("message", one.message()))
            .toList());
  }

  private static Json withObject(Json json, Movable object) {
    return json.put("object", object.className()).put("index", object.index());
  }

  private static Json withChoice(Json json, Plan.Transfer transfer) {
    return json.put("grasp", transfer.held().grasp().name())
        .put("turn", transfer.held().turn())
        .put("spot", transfer.spot())
        .put("placed", transfer.placed().xyzYaw());
  }

  /** The carry of a job also tells of its transfer. */
  private static Json step(Move move, Plan.@Nullable Transfer transfer) {
    Json json = new Json().put("name", move.name()).put("fingers", move.state().fingers());
    if (transfer != null) {
      withChoice(withObject(json, transfer.held().kind()), transfer);
    }
    return json.put("trajectory", trajectory(move));
  }

  /** A trajectory, with the efforts of an arm whose controller takes them. */
  private static Json trajectory(Move move) {
    Arm arm = move.arm();
    Trajectory trajectory = move.trajectory();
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
