package dev.cover.internal.ros.node;

import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.cycle.Step;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.pickplace.CycleRequest;
import dev.cover.internal.ros.pickplace.CycleResult;
import dev.cover.internal.ros.pickplace.PlannedCycle;
import dev.cover.internal.ros.rcl.Message;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;
import org.apache.commons.geometry.euclidean.threed.rotation.QuaternionRotation;

/** Reads and writes what the PlanPickPlace service and the PickPlace action share. */
final class PickPlaceMessages {
  private PickPlaceMessages() {}

  static CycleRequest request(Message message, CycleRequest.Mode mode, long now) {
    return new CycleRequest(
        message.getString("task"),
        MessageConversions.observations(message.get("arrangement"), now),
        message.getStrings("goals"),
        message.getStrings("grasps"),
        message.getStrings("spots"),
        mode,
        now);
  }

  /** Fills in a response or a result, with each step at a speed. */
  static void write(CycleResult result, double speed, Message target) {
    target.setBool("success", result.code() == ResultCode.SOLVED);
    target.setInt("status", result.code().code()).setString("message", result.message());
    target.setNanos("lookup_time", result.lookupNanos());
    PlannedCycle planned = result.planned();
    if (planned == null) {
      return;
    }
    Cycle cycle = planned.cycle();
    target.setString("start", planned.start()).setString("goal", planned.goal());
    target.setString("grasp", cycle.grasp().name()).setString("spot", cycle.spot().name());
    write(Poses.upright(cycle.picked()), target.get("picked_pose"));
    write(cycle.X_TO(), target.get("held_pose"));
    write(Poses.upright(cycle.placed()), target.get("placed_pose"));
    target.resize("steps", cycle.steps().size());
    for (int i = 0; i < cycle.steps().size(); i++) {
      Step step = cycle.steps().get(i);
      Message entry = target.at("steps", i);
      entry.setString("name", step.kind().label()).setDouble("fingers", step.fingers());
      MessageConversions.writeUnsent(step.arm(), step.trajectory(), speed, entry.get("trajectory"));
    }
  }

  private static void write(AffineTransformMatrix3D pose, Message target) {
    Vector3D position = pose.apply(Vector3D.ZERO);
    target
        .get("position")
        .setDouble("x", position.getX())
        .setDouble("y", position.getY())
        .setDouble("z", position.getZ());
    var turn =
        QuaternionRotation.createBasisRotation(
                Vector3D.Unit.PLUS_X,
                Vector3D.Unit.PLUS_Y,
                pose.applyVector(Vector3D.Unit.PLUS_X),
                pose.applyVector(Vector3D.Unit.PLUS_Y))
            .getQuaternion();
    target
        .get("orientation")
        .setDouble("x", turn.getX())
        .setDouble("y", turn.getY())
        .setDouble("z", turn.getZ())
        .setDouble("w", turn.getW());
  }
}
