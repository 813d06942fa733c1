package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.scene.Measures;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A MoveIt planning scene: a PlanningScene message in YAML, or a {@code .scene} file. */
final class PlanningScene {
  private static final Pattern SCENE_TEXT = Pattern.compile("(?m)^(?:\\* \\S|\\.\\h*+$)");

  private final InputFile file;
  private final Optional<Value> message;
  private final List<MoveItObject> listed;
  private final Consumer<String> warnings;

  PlanningScene(InputFile file, Consumer<String> warnings) {
    this.file = file;
    this.warnings = warnings;
    String text = file.text();
    boolean plain =
        SCENE_TEXT.matcher(text).find()
            || (file.name().endsWith(".scene") && !text.contains("world:"));
    listed = plain ? DotSceneReader.objects(text, file.name(), warnings) : List.of();
    message = plain ? Optional.empty() : Optional.of(checked(Yaml.parse(text, file.name())));
  }

  Optional<Value> robotState() {
    return message.flatMap(scene -> Messages.at(scene, "robot_state"));
  }

  List<Value> fixedTransforms() {
    return itemsAt("fixed_frame_transforms");
  }

  /** The world's objects by id, in the robot's base frame. */
  Map<String, MoveItObject> objects(Frames frames) {
    List<MoveItObject> all = new ArrayList<>();
    listed.forEach(object -> all.add(object.moved(frames.planningFrame())));
    for (Value object : itemsAt("world", "collision_objects")) {
      all.add(Messages.object(object, file, warnings).moved(frames.ofHeader(object)));
    }
    InputLimits.FIXED.check(all.stream().mapToLong(o -> o.parts().size()).sum(), file.name());
    Map<String, MoveItObject> byId = new LinkedHashMap<>();
    for (MoveItObject object : all) {
      if (object.id().isBlank() || byId.put(object.id(), object) != null) {
        throw new BadInputException(
            object.place() + ": the id " + Text.quote(object.id()) + " is blank or repeated");
      }
    }
    return byId;
  }

  /** For each name in the allowed collision matrix, the links that may touch it. */
  Map<String, List<String>> touches(Set<String> links) {
    List<String> names =
        itemsAt("allowed_collision_matrix", "entry_names").stream().map(Value::text).toList();
    List<Value> rows = itemsAt("allowed_collision_matrix", "entry_values");
    Map<String, List<String>> touches = new HashMap<>();
    for (int i = 0; i < Math.min(rows.size(), names.size()); i++) {
      Value row = rows.get(i);
      List<Value> allowed = row.isMap() ? row.items("enabled") : row.items();
      if (allowed.size() != names.size()) {
        throw row.error("expected " + names.size() + " values, but found " + allowed.size());
      }
      touches.put(
          names.get(i),
          IntStream.range(0, names.size())
              .filter(j -> links.contains(names.get(j)) && allowed.get(j).flag())
              .mapToObj(names::get)
              .toList());
    }
    return touches;
  }

  /** The widest padding of any link, in metres. A link that is scaled up gets a warning. */
  double padding() {
    for (Value link : itemsAt("link_scale")) {
      if (link.get("scale").number() > 1) {
        warnings.accept(
            link.place()
                + ": the scale of "
                + Text.quote(link.get("link_name").text())
                + " is left out; raise the clearance, or enlarge the link in the URDF");
      }
    }
    return itemsAt("link_padding").stream()
        .map(link -> link.get("padding"))
        .filter(padding -> padding.number() > 0)
        .mapToDouble(padding -> Measures.margin(padding.number(), padding.place()))
        .max()
        .orElse(0);
  }

  private List<Value> itemsAt(String... keys) {
    return message.map(scene -> Messages.itemsAt(scene, keys)).orElse(List.of());
  }

  private static Value checked(Value document) {
    Value scene = Messages.at(document, "scene").orElse(document);
    if (scene.find("goal_constraints").isPresent()) {
      throw scene.error("this is a request; give the planning scene first");
    }
    // An obstacle that was misspelt or passed over would be planned through.
    scene.get("world").allowOnly("collision_objects", "octomap");
    Optional<Value> octomap = Messages.at(scene, "world", "octomap", "octomap", "data");
    if (octomap
        .filter(data -> data.isList() ? !data.items().isEmpty() : !data.text().isEmpty())
        .isPresent()) {
      throw octomap.get().error("an octomap cannot be imported; replace it with shapes");
    }
    return scene;
  }
}
