package dev.cover.internal.exchange;

import dev.cover.internal.description.RobotModel;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Reads a MotionPlanRequest. What its start state leaves out comes from the scene's robot state.
 */
final class MotionPlanRequestReader {
  private final Value request;
  private final RobotState state;

  MotionPlanRequestReader(Value document, Optional<Value> sceneState, Consumer<String> warnings) {
    // The move_group action and the planning service each wrap the request.
    request =
        Messages.at(document, "request")
            .or(() -> Messages.at(document, "motion_plan_request"))
            .orElse(document);
    request.get("goal_constraints");
    Optional<Value> own = Messages.at(request, "start_state");
    state = new RobotState(Stream.concat(sceneState.stream(), own.stream()).toList(), warnings);
    if (state.positions().isEmpty()) {
      throw request.error("needs a start_state with a joint_state");
    }
    for (String key : List.of("path_constraints", "trajectory_constraints")) {
      if (request.entries(key).values().stream()
          .anyMatch(v -> v.isList() && !v.items().isEmpty())) {
        warnings.accept(request.get(key).place() + ": left out; only the start and goal are kept");
      }
    }
  }

  RobotState state() {
    return state;
  }

  List<NamedPose> goals(RobotModel model, Frames frames, double fingers) {
    List<Value> goals = request.items("goal_constraints");
    if (goals.isEmpty()) {
      throw request.get("goal_constraints").error("needs a goal");
    }
    InputLimits.POSES.check(goals.size() + 1L, request.place());
    List<NamedPose> poses = new ArrayList<>();
    for (Value goal : goals) {
      String name = goals.size() == 1 ? "goal" : "goal" + (poses.size() + 1);
      poses.add(
          goal.items("joint_constraints").isEmpty()
              ? new NamedPose.Tool(name, goal.origin(), toolGoal(goal, frames, fingers))
              : new NamedPose.Joints(name, goal.origin(), jointGoal(goal, model)));
    }
    return poses;
  }

  /** Joints that the goal leaves free stay where they start. */
  private double[] jointGoal(Value goal, RobotModel model) {
    List<String> known = new ArrayList<>(model.robot().jointNames());
    known.addAll(model.fingers());
    Map<String, Double> wanted = new HashMap<>(state.positions());
    for (Value constraint : goal.items("joint_constraints")) {
      wanted.put(
          constraint.get("joint_name").oneOf(known, "joint"), constraint.get("position").number());
    }
    return RobotState.configuration(model.robot(), wanted, goal);
  }

  private static AffineTransformMatrix3D toolGoal(Value goal, Frames frames, double fingers) {
    List<Value> places = goal.items("position_constraints");
    List<Value> turns = goal.items("orientation_constraints");
    if (places.size() != 1 || turns.size() != 1) {
      throw goal.error("needs joint constraints, or one position and one orientation constraint");
    }
    Value place = places.getFirst();
    Value turn = turns.getFirst();
    List<Value> regions = Messages.itemsAt(place, "constraint_region", "primitive_poses");
    if (regions.size() != 1) {
      throw place.error("needs a constraint_region with one of primitive_poses");
    }
    AffineTransformMatrix3D R_WL =
        frames
            .ofHeader(turn)
            .multiply(
                MoveItShapes.pose(
                    new double[3], Messages.vector(turn.get("orientation"), "xyzw"), turn.place()));
    AffineTransformMatrix3D R_WT =
        R_WL.multiply(frames.inTool(turn.get("link_name"), fingers).inverse()).linear();
    Vector3D offset =
        Vector3D.of(
            Messages.at(place, "target_point_offset")
                .map(v -> Messages.vector(v, "xyz"))
                .orElse(new double[3]));
    Vector3D p_T = frames.inTool(place.get("link_name"), fingers).apply(offset);
    Vector3D p_W =
        frames.ofHeader(place).multiply(Messages.pose(regions.getFirst())).apply(Vector3D.ZERO);
    return R_WT.translate(p_W.subtract(R_WT.apply(p_T)));
  }
}
