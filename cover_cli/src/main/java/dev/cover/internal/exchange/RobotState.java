package dev.cover.internal.exchange;

import dev.cover.internal.description.RobotFiles;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.exchange.MoveItObject.PosedShape;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The arm's state, from some RobotState messages. Each overrides those before it. */
final class RobotState {
  private final List<Value> states;
  private final Consumer<String> warnings;
  private final Map<String, Double> positions = new LinkedHashMap<>();

  RobotState(List<Value> states, Consumer<String> warnings) {
    this.states = states;
    this.warnings = warnings;
    states.forEach(state -> Messages.at(state, "joint_state").ifPresent(this::addPositions));
  }

  List<Value> messages() {
    return states;
  }

  /** By the joints' names. */
  Map<String, Double> positions() {
    return positions;
  }

  /** The shipped robot whose joints are named, if any joints are. */
  Optional<String> preset() {
    Optional<String> preset =
        RobotFiles.PRESETS.stream().filter(p -> positions.containsKey(p + "_joint1")).findFirst();
    if (preset.isEmpty() && !positions.isEmpty()) {
      throw states
          .getLast()
          .error(
              "name the arm's files with --robot, since these are not a Panda's or an FR3's joints: "
                  + Spelling.list(positions.keySet()));
    }
    return preset;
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

  static double[] configuration(Robot robot, Map<String, Double> given, Value source) {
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
