package dev.cover.internal.exchange;

import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.RobotFiles;
import dev.cover.internal.robot.RobotModel;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
  private final List<Value> states;
  private final Consumer<String> warnings;
  private final Map<String, Double> positions = new LinkedHashMap<>();

  MotionPlanRequestReader(Value document, Optional<Value> sceneState, Consumer<String> warnings) {
    // The move_group action and the planning service each wrap the request.
    request =
        Messages.at(document, "request")
            .or(() -> Messages.at(document, "motion_plan_request"))
            .orElse(document);
    request.get("goal_constraints");
    states =
        Stream.concat(sceneState.stream(), Messages.at(request, "start_state").stream()).toList();
    this.warnings = warnings;
    states.forEach(state -> Messages.at(state, "joint_state").ifPresent(this::addPositions));
    for (String key : List.of("path_constraints", "trajectory_constraints")) {
      if (request.entries(key).values().stream()
          .anyMatch(v -> v.isList() && !v.items().isEmpty())) {
        warnings.accept(request.get(key).place() + ": left out; only the start and goal are kept");
      }
    }
  }

  /** The scene's robot state, then the request's. */
  List<Value> states() {
    return states;
  }

  /** The shipped robot whose joints the request names. */
  String preset() {
    return RobotFiles.PRESETS.stream()
        .filter(preset -> positions.containsKey(preset + "_joint1"))
        .findFirst()
        .orElseThrow(
            () ->
                request.error(
                    positions.isEmpty()
                        ? "needs a start_state with a joint_state"
                        : "only a Panda's or an FR3's problem can be imported, but the joints are "
                            + Spelling.list(positions.keySet())));
  }

  NamedPose.Joints start(Robot robot) {
    Value state = states.getLast();
    return new NamedPose.Joints("start", state.origin(), configuration(robot, positions, state));
  }

  /** The greatest opening that any finger joint shows, within what the hand can do. */
  double fingers(RobotModel model) {
    Linkage linkage = model.robot().linkage();
    double given =
        model.fingers().stream()
            .filter(positions::containsKey)
            .mapToDouble(finger -> linkage.opening(finger, positions.getOrDefault(finger, 0.0)))
            .max()
            .orElse(model.defaultOpening());
    double opening = linkage.clamp(given);
    if (opening != given) {
      warnings.accept(
          String.format(
              "%s: the fingers are at %s, past their limit, so they are clamped to %s",
              states.getLast().origin(), Numbers.show(given), Numbers.show(opening)));
    }
    return opening;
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

  /** The object in the hand, in the tool's frame. */
  Optional<PosedShape> held(Frames frames, double fingers, InputFile file) {
    List<PosedShape> parts = new ArrayList<>();
    List<Value> attached = List.of();
    for (Value state : states) {
      List<Value> own = state.items("attached_collision_objects");
      attached = own.isEmpty() ? attached : own;
    }
    for (Value entry : attached) {
      Value object = entry.get("object");
      Value link =
          Messages.at(object, "header", "frame_id")
              .filter(frame -> !frame.text().isEmpty())
              .orElse(entry.get("link_name"));
      parts.addAll(
          Messages.object(object, file, warnings).moved(frames.inTool(link, fingers)).parts());
      if (parts.size() > 1) {
        throw entry.error("a task holds one shape; attach one that encloses them all");
      }
    }
    return parts.stream().findFirst();
  }

  private void addPositions(Value jointState) {
    List<Value> names = jointState.items("name");
    if (!names.isEmpty()) {
      double[] given = jointState.get("position").numbers(names.size());
      for (int i = 0; i < given.length; i++) {
        positions.put(names.get(i).text(), given[i]);
      }
    }
  }

  /** Joints that the goal leaves free stay where they start. */
  private double[] jointGoal(Value goal, RobotModel model) {
    List<String> known = new ArrayList<>(model.robot().jointNames());
    known.addAll(model.fingers());
    Map<String, Double> wanted = new HashMap<>(positions);
    for (Value constraint : goal.items("joint_constraints")) {
      wanted.put(
          constraint.get("joint_name").oneOf(known, "joint"), constraint.get("position").number());
    }
    return configuration(model.robot(), wanted, goal);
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

  private static double[] configuration(Robot robot, Map<String, Double> given, Value source) {
    double[] q = new double[robot.joints().size()];
    for (int j = 0; j < q.length; j++) {
      Double position = given.get(robot.joints().get(j).name());
      if (position == null) {
        throw source.error("gives no position for " + robot.joints().get(j).name());
      }
      q[j] = position;
    }
    return q;
  }
}
