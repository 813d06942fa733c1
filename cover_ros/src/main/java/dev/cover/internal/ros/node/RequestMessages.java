package dev.cover.internal.ros.node;

import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.ros.execution.Command;
import dev.cover.internal.ros.execution.Result;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.Request;
import dev.cover.internal.ros.rcl.Message;
import java.util.List;

/** Reads the requests and goals of {@code cover_msgs}, and writes their responses and results. */
final class RequestMessages {
  /** By their numbers on the wire. */
  private static final List<Request.Mode> OF_MOTION =
      List.of(
          Request.Mode.FORWARD, Request.Mode.REVERSE, Request.Mode.RESUME, Request.Mode.GO_BACK);

  private static final List<Request.Mode> OF_CYCLE =
      List.of(
          Request.Mode.FORWARD, Request.Mode.RESUME, Request.Mode.GO_BACK, Request.Mode.GO_HOME);

  private RequestMessages() {}

  static Request read(Request.Kind kind, Message message, boolean execute, long now)
      throws RefusedException {
    boolean isCycle = kind.picks();
    List<Request.Mode> modes = isCycle ? OF_CYCLE : OF_MOTION;
    // The service that only plans a cycle has no mode.
    int mode = isCycle && !execute ? 0 : message.getInt("mode");
    if (mode >= modes.size()) {
      throw RefusedException.of(
          ResultCode.INVALID,
          "mode is %d; the modes from 0 are %s",
          mode,
          modes.stream().map(kind::nameOf).toList());
    }
    return new Request(
        kind,
        modes.get(mode),
        message.getString("task"),
        MessageConversions.observations(message.get("arrangement"), now),
        message.getStrings("goals"),
        isCycle ? message.getStrings("grasps") : List.of(),
        isCycle ? message.getStrings("spots") : List.of(),
        execute,
        isCycle ? 0 : message.getDouble("scratch_timeout"),
        kind == Request.Kind.JOB && message.getBool("spots_emptied"),
        now);
  }

  /**
   * Fills in what a service and its action share. A move that was not sent gets the given speed.
   */
  static void write(Request.Kind kind, Result result, double speed, Message target) {
    target.setBool("success", result.code() == ResultCode.SOLVED);
    target.setInt("status", result.code().code()).setString("message", result.message());
    target.setNanos("lookup_time", result.lookupNanos());
    Plan plan = result.plan();
    if (kind == Request.Kind.MOTION) {
      target
          .setInt("path", plan == null ? -1 : plan.path())
          .setBool("fixed_time", result.isFixedTime());
    }
    if (kind == Request.Kind.JOB) {
      JobMessages.write(result.tally(), target);
    }
    // The result of a job that was run has no one plan to tell of.
    if (plan == null || (kind == Request.Kind.JOB && result.run() != null)) {
      return;
    }
    target.setString("start", plan.start()).setString("goal", plan.goal());
    Result.Run run = result.run();
    Command sent = run == null ? null : run.command();
    if (kind == Request.Kind.PICK_PLACE) {
      writeChoice(plan, target);
      plan.transfers().forEach(transfer -> JobMessages.writePoses(transfer, target));
    }
    if (kind.picks()) {
      writeSteps(plan, speed, target);
    } else if (sent == null) {
      MessageConversions.writeUnsent(plan.firstMove(), speed, target.get("trajectory"));
    } else {
      MessageConversions.write(sent, target.get("trajectory"));
    }
  }

  /** Fills in the names of the grasp and the spot, as a result and its feedback have them. */
  static void writeChoice(Plan plan, Message target) {
    for (Plan.Transfer transfer : plan.transfers()) {
      target.setString("grasp", transfer.held().grasp().name()).setString("spot", transfer.spot());
    }
  }

  private static void writeSteps(Plan plan, double speed, Message target) {
    List<Move> moves = plan.moves();
    target.resize("steps", moves.size());
    for (int i = 0; i < moves.size(); i++) {
      Move move = moves.get(i);
      Message step = target.at("steps", i);
      step.setString("name", move.name()).setDouble("fingers", move.state().fingers());
      MessageConversions.writeUnsent(move, speed, step.get("trajectory"));
    }
  }
}
