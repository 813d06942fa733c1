package dev.cover.internal.scene;

import dev.cover.internal.description.RobotModel;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Linkage;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Yaml;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;

/** Reads a scene file and all that it names. Any fault is a {@link dev.cover.BadInputException}. */
public final class SceneReader {
  private static final List<String> KEYS =
      List.of(
          "robot",
          "controller",
          "clearance",
          "self_clearance",
          "fixed",
          "movable",
          "poses",
          "tasks");

  /** Keys that begin so are the user's own, for anchors. */
  private static final String OWN_KEY = "x-";

  /**
   * A default, in metres. Some links are always close, so their gap cannot grow with a wide
   * clearance.
   */
  private static final double GREATEST_DEFAULT_SELF_CLEARANCE = 0.005;

  /** A limit on input, in radians: a straight stretch itself may turn the tool by this. */
  private static final double MIN_TILT_LIMIT = 0.01;

  private final RobotModel model;
  private final Optional<PdController> controller;
  private final ShapeReader shapes;
  private final Consumer<String> warnings;
  private final Map<String, FixedBody> fixed = new LinkedHashMap<>();
  private final Map<String, NamedPose> poses = new LinkedHashMap<>();

  /** By the fingers' opening, which may set a door of the URDF too. */
  private final Map<Double, List<FixedBody>> scenery = new HashMap<>();

  private SceneReader(
      RobotModel model,
      Optional<PdController> controller,
      ShapeReader shapes,
      Consumer<String> warnings) {
    this.warnings = warnings;
    this.model = model;
    this.controller = controller;
    this.shapes = shapes;
  }

  /** Reads a scene, logging its warnings. */
  public static Scene read(Path path) {
    return read(path, warning -> LogManager.getLogger(SceneReader.class).warn("{}", warning));
  }

  /** Reads a scene, telling {@code warnings} what is allowed but may not be meant. */
  public static Scene read(Path path, Consumer<String> warnings) {
    InputFile file = InputFile.of(path);
    return parse(file.text(), file, warnings);
  }

  /** Reads a scene from text, as though it stood in the file {@code name}. */
  public static Scene parse(String text, String name, Consumer<String> warnings) {
    return parse(text, InputFile.of(Path.of(name)), warnings);
  }

  private static Scene parse(String text, InputFile file, Consumer<String> warnings) {
    Value root = Yaml.parse(text, file.name());
    Set<String> keys = new LinkedHashSet<>(KEYS);
    root.entries().keySet().stream().filter(key -> key.startsWith(OWN_KEY)).forEach(keys::add);
    root.allowOnly(keys);
    Map<String, Value> fixed = section(root, "fixed", InputLimits.FIXED);
    Map<String, Value> movable = section(root, "movable", InputLimits.MOVABLE);
    Map<String, Value> poses = section(root, "poses", InputLimits.POSES);
    Map<String, Value> tasks = section(root, "tasks", InputLimits.TASKS);
    double clearance = Measures.margin(root.get("clearance"));
    double selfClearance = selfClearance(root, clearance);
    if (tasks.isEmpty()) {
      throw root.get("tasks").error("needs a task, such as 'pick: {from: [home], to: [goal]}'");
    }
    RobotModel model = RobotEntry.read(root.get("robot"), file, warnings);
    Optional<PdController> controller =
        root.find("controller").map(entry -> ControllerEntry.read(entry, model, clearance));
    SceneReader reader =
        new SceneReader(model, controller, new ShapeReader(file, warnings), warnings);
    fixed.forEach(reader::addFixed);
    poses.forEach(reader::addPose);
    List<Movable> obstacles =
        movable.entrySet().stream().map(e -> reader.movable(e.getKey(), e.getValue())).toList();
    return new Scene(
        file.shortName(),
        text,
        model.robot(),
        clearance,
        obstacles,
        tasks.entrySet().stream()
            .map(e -> reader.task(e.getKey(), e.getValue(), obstacles, clearance, selfClearance))
            .toList());
  }

  /** The gap between links that a scene's source asks for; empty if its robot has an SRDF. */
  public static Optional<Double> selfClearanceWithoutSrdf(Scene scene) {
    if (!scene.source().contains("urdf")) {
      return Optional.empty(); // Spares the loading of a preset's roadmap the YAML parser.
    }
    Value root = Yaml.parse(scene.source(), scene.name());
    Value robot = root.get("robot");
    return robot.isMap() && robot.find("srdf").isEmpty()
        ? Optional.of(selfClearance(root, scene.clearance()))
        : Optional.empty();
  }

  /** Whether a scene's source gives its robot's files, so that its user can edit them. */
  public static boolean namesRobotFiles(Scene scene) {
    return scene.source().contains("urdf")
        && Yaml.parse(scene.source(), scene.name()).get("robot").isMap();
  }

  private static double selfClearance(Value root, double clearance) {
    return root.find("self_clearance")
        .map(Measures::margin)
        .orElse(Math.min(clearance, GREATEST_DEFAULT_SELF_CLEARANCE));
  }

  private static Map<String, Value> section(Value root, String key, InputLimits limit) {
    Map<String, Value> entries = root.entries(key);
    limit.check(entries.size(), root.find(key).orElse(root).place());
    entries.forEach(SceneReader::checkName);
    return entries;
  }

  static void checkName(String name, Value entry) {
    if (name.isBlank() || name.chars().anyMatch(Character::isISOControl)) {
      throw entry.error("a name must not be blank or hold control characters");
    }
  }

  private void addFixed(String name, Value body) {
    Shape shape = shapes.fixed(body, "xyz", "rpy", "touches");
    body.get("xyz");
    List<String> touches = names(body, "touches", model.links(), "link");
    List<String> moving = touches.stream().filter(model::moves).map(Text::quote).toList();
    if (!moving.isEmpty()) {
      warnings.accept(
          body.get("touches").place()
              + ": moving links that touch "
              + Text.quote(name)
              + " are not checked against it at all, so a path may take them right through it: "
              + String.join(", ", moving)
              + "; leave them out of 'touches' unless that does no harm");
    }
    fixed.put(name, new FixedBody(name, shape, Measures.pose(body, Measures.CELL), touches));
  }

  private Movable movable(String name, Value body) {
    return new Movable(
        name,
        shapes.moving(body, "region", "tolerance", "mass"),
        Measures.region(body.get("region")),
        body.find("tolerance").map(Measures::margin).orElse(0.0),
        Measures.mass(body));
  }

  private void addPose(String name, Value pose) {
    if (pose.allowOnly("joints", "tool").entries().size() != 1) {
      throw pose.error("needs either 'joints' or 'tool'");
    }
    if (pose.find("joints").isPresent()) {
      poses.put(name, new NamedPose.Joints(name, pose.origin(), configuration(pose.get("joints"))));
    } else {
      Value tool = pose.get("tool").allowOnly("xyz", "rpy");
      tool.get("xyz");
      poses.put(name, new NamedPose.Tool(name, pose.origin(), Measures.pose(tool, Measures.CELL)));
    }
  }

  private double[] configuration(Value value) {
    double[] q = value.numbers(model.robot().joints().size());
    JointRanges.violation(model.robot(), q)
        .ifPresent(
            problem -> {
              throw value.error(problem);
            });
    return q;
  }

  private Task task(
      String name, Value task, List<Movable> movable, double clearance, double selfClearance) {
    task.allowOnly("from", "to", "fingers", "holding", "without", "max_tilt", "pick", "place");
    Set<String> without = Set.copyOf(names(task, "without", fixed.keySet(), "fixed body"));
    boolean picks = task.find("pick").isPresent() || task.find("place").isPresent();
    double opening =
        task.find("fingers")
            .map(this::opening)
            .orElseGet(() -> picks ? model.hand().open() : usualOpening(task, clearance));
    Optional<RobotModel.Held> held = task.find("holding").filter(v -> !v.isNull()).map(this::held);
    List<FixedBody> bodies =
        Stream.concat(
                fixed.values().stream().filter(body -> !without.contains(body.name())),
                scenery
                    .computeIfAbsent(opening, _ -> FixedBody.sceneryOf(model, opening, clearance))
                    .stream())
            .toList();
    Optional<PickAndPlace> pickAndPlace = Optional.empty();
    if (picks) {
      if (held.isPresent()) {
        throw task.get("holding").error("a task that picks begins with an empty hand; remove this");
      }
      pickAndPlace =
          Optional.of(
              new PickAndPlaceReader(
                      model, controller, movable, bodies, clearance, selfClearance, opening)
                  .read(task, this::opening, warnings));
    }
    boolean holds = held.isPresent() || pickAndPlace.isPresent();
    return new Task(
        name,
        terminals(task, "from"),
        terminals(task, "to"),
        model.arm(opening, held, selfClearance, controller),
        bodies,
        task.find("max_tilt").map(tilt -> maxTilt(tilt, holds)).orElse(Task.ANY_TILT),
        pickAndPlace);
  }

  private static double maxTilt(Value tilt, boolean holds) {
    if (!holds) {
      throw tilt.error("the task holds nothing; give it 'holding', or 'pick' and 'place'");
    }
    double radians = Measures.angle(tilt, tilt.number());
    if (radians < MIN_TILT_LIMIT) {
      throw tilt.error("must be at least " + MIN_TILT_LIMIT + ", but is " + Numbers.show(radians));
    }
    return Math.min(radians, Task.ANY_TILT);
  }

  private RobotModel.Held held(Value body) {
    return new RobotModel.Held(
        shapes.moving(body, "xyz", "rpy", "mass"),
        Measures.pose(body, Measures.OBJECT),
        Measures.mass(body));
  }

  /** A scene that was written for the nominal opening must not change its meaning unnoticed. */
  private double usualOpening(Value task, double clearance) {
    double opening = model.defaultOpening();
    double nominal = model.hand().nominal();
    if (Math.abs(opening - nominal) * model.robot().linkage().lever() > clearance) {
      warnings.accept(
          String.format(
              "%s: the hand is taken to be open, at %s, where COVER 1.0 took %s; say which in the"
                  + " task's 'fingers'",
              task.origin(), Numbers.show(opening), Numbers.show(nominal)));
    }
    return opening;
  }

  private double opening(Value fingers) {
    double opening = fingers.number();
    Linkage range = model.robot().linkage();
    if (range.clamp(opening) != opening) {
      boolean millimetres = model.hand().slide() && opening >= 1 && opening / 1000 <= range.most();
      String unit = model.hand().slide() ? "" : "; give the driven joint's angle, in radians";
      throw fingers.error(
          String.format(
              "%s is outside each finger's range of %s to %s%s",
              Numbers.show(opening),
              Numbers.show(range.least()),
              Numbers.show(range.most()),
              millimetres ? "; it looks like millimetres" : unit));
    }
    return opening;
  }

  private List<NamedPose> terminals(Value task, String key) {
    List<String> names = names(task, key, poses.keySet(), "pose");
    if (names.isEmpty()) {
      throw task.get(key).error("needs at least one pose");
    }
    return names.stream().map(name -> Objects.requireNonNull(poses.get(name))).toList();
  }

  /** The names under a key: none, one alone, or a list. */
  private static List<String> names(Value parent, String key, Set<String> known, String kind) {
    return parent.find(key).stream()
        .flatMap(
            value -> value.isList() || value.isNull() ? value.items().stream() : Stream.of(value))
        .map(item -> item.oneOf(known, kind))
        .distinct()
        .toList();
  }
}
