package dev.cover.internal.ros.node;

import dev.cover.internal.cycle.Outcome;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.execution.Result;
import dev.cover.internal.ros.rcl.Message;
import dev.cover.internal.scene.Movable;
import java.util.List;

/** Writes what the messages of a job say of its objects. */
final class JobMessages {
  private JobMessages() {}

  /** Fills in {@code transfers} and {@code left}. */
  static void write(Result.Tally tally, Message target) {
    target.resize("transfers", tally.moved().size());
    for (int i = 0; i < tally.moved().size(); i++) {
      write(tally.moved().get(i), target.at("transfers", i));
    }
    target.resize("left", tally.left().size());
    for (int i = 0; i < tally.left().size(); i++) {
      Outcome.Left left = tally.left().get(i);
      Message entry =
          name(left.pose().obstacle(), target.at("left", i)).setString("message", left.message());
      MessageConversions.write(Poses.upright(left.pose().xyzYaw()), entry.get("pose"));
    }
  }

  static void writeFeedback(Result soFar, Plan plan, Message feedback) {
    List<Plan.Transfer> planned = plan.transfers();
    feedback.setInt("moved", soFar.tally().moved().size()).setInt("planned", planned.size());
    if (!planned.isEmpty()) {
      write(planned.getFirst(), feedback.get("transfer"));
    }
  }

  /** Fills in the three poses, which a cycle's messages have too. */
  static void writePoses(Plan.Transfer transfer, Message target) {
    SnappedPose picked = transfer.picked();
    if (picked != null) {
      MessageConversions.write(Poses.upright(picked.xyzYaw()), target.get("picked_pose"));
    }
    MessageConversions.write(transfer.held().X_TO(), target.get("held_pose"));
    MessageConversions.write(Poses.upright(transfer.placed().xyzYaw()), target.get("placed_pose"));
  }

  private static void write(Plan.Transfer transfer, Message target) {
    name(transfer.held().kind(), target)
        .setString("grasp", transfer.held().grasp().name())
        .setDouble("turn", transfer.held().turn())
        .setString("spot", transfer.spot());
    writePoses(transfer, target);
  }

  private static Message name(Movable object, Message target) {
    return target.setString("object", object.className()).setInt("index", object.index());
  }
}
