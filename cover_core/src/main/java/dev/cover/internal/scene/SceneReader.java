package dev.cover.internal.scene;

import dev.cover.internal.description.RobotModel;
import dev.cover.internal.geometry.Part;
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
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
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
          "workcell",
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
  private final Map<String, List<FixedBody>> fixed = new LinkedHashMap<>();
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
    Set<String> supports = supportsIn(tasks.values());
    List<Movable> obstacles = new ArrayList<>();
    movable.forEach(
        (name, body) -> reader.addMovable(name, body, supports.contains(name), obstacles));
    List<Task> read =
        tasks.entrySet().stream()
            .map(e -> reader.task(e.getKey(), e.getValue(), obstacles, clearance, selfClearance))
            .toList();
    return new Scene(
        file.shortName(),
        text,
        model.robot(),
        clearance,
        List.copyOf(obstacles),
        read,
        root.find("workcell")
            .map(boxes -> WorkcellReader.read(boxes, obstacles, read))
            .orElse(List.of()));
  }

  /** What the tasks name as supports. Whatever is amiss there is told when they are read. */
  private static Set<String> supportsIn(Collection<Value> tasks) {
    return tasks.stream()
        .flatMap(task -> Stream.concat(Stream.of(task), task.items("moves").stream()))
        .flatMap(move -> Stream.of("pick", "place").flatMap(end -> move.find(end).stream()))
        .flatMap(site -> site.find("support").stream())
        .map(Value::text)
        .collect(Collectors.toSet());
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
    List<Part> parts = shapes.parts(body, /* isFixed= */ true, "xyz", "rpy", "touches");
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
    AffineTransformMatrix3D X_WB = Measures.pose(body, Measures.CELL);
    fixed.put(
        name,
        parts.stream()
            .map(part -> new FixedBody(name, part.shape(), X_WB.multiply(part.X_BS()), touches))
            .toList());
  }

  private void addMovable(String name, Value body, boolean isSupport, List<Movable> all) {
    List<Part> parts =
        shapes.parts(body, /* isFixed= */ false, "region", "tolerance", "mass", "count");
    boolean keepsForm = isSupport || body.find("parts").isPresent();
    Shape shape = shapes.whole(body, parts, keepsForm);
    boolean isConcave = shape instanceof Shape.Mesh mesh && !mesh.convex();
    int count =
        body.find("count")
            .map(value -> Measures.count(value, value.number(), InputLimits.MOVABLE.most()))
            .orElse(0);
    Movable entry =
        new Movable(
            name,
            shape,
            Measures.region(body.get("region")),
            body.find("tolerance").map(Measures::margin).orElse(0.0),
            Measures.mass(body));
    for (Movable one : entry.instances(keepsForm && isConcave ? parts : List.of(), count)) {
      if (all.stream()
          .anyMatch(other -> other.name().equals(one.name()) || other.name().equals(name))) {
        throw body.error("two objects would be called " + Text.quote(one.name()) + "; rename one");
      }
      all.add(one);
    }
    InputLimits.MOVABLE.check(all.size(), body.place());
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
    task.allowOnly(
        "from", "to", "fingers", "holding", "without", "max_tilt", "pick", "place", "moves");
    Set<String> without = Set.copyOf(names(task, "without", fixed.keySet(), "fixed body"));
    boolean isCycle = task.find("pick").isPresent() || task.find("place").isPresent();
    boolean isJob = task.find("moves").isPresent();
    if (isCycle && isJob) {
      throw task.get("moves").error("give 'moves', or 'pick' and 'place', and not both");
    }
    boolean picks = isCycle || isJob;
    double opening =
        task.find("fingers")
            .map(this::opening)
            .orElseGet(() -> picks ? model.hand().open() : usualOpening(task, clearance));
    Optional<RobotModel.Held> held = task.find("holding").filter(v -> !v.isNull()).map(this::held);
    List<FixedBody> bodies =
        Stream.concat(
                fixed.values().stream()
                    .flatMap(List::stream)
                    .filter(body -> !without.contains(body.name())),
                scenery
                    .computeIfAbsent(opening, _ -> FixedBody.sceneryOf(model, opening, clearance))
                    .stream())
            .toList();
    List<PickAndPlace> moves = List.of();
    if (picks) {
      if (held.isPresent()) {
        throw task.get("holding").error("a task that picks begins with an empty hand; remove this");
      }
      PickAndPlaceReader reader =
          new PickAndPlaceReader(
              model, controller, movable, bodies, clearance, selfClearance, opening);
      moves =
          isJob
              ? moves(task.get("moves"), reader)
              : List.of(reader.read(task, Task.ANY_TILT, this::opening, warnings));
    }
    return new Task(
        name,
        terminals(task, "from"),
        terminals(task, "to"),
        model.arm(opening, held, selfClearance, controller),
        bodies,
        task.find("max_tilt")
            .map(tilt -> maxTilt(tilt, held.isPresent() || picks))
            .orElse(Task.ANY_TILT),
        moves,
        isJob);
  }

  private List<PickAndPlace> moves(Value list, PickAndPlaceReader reader) {
    List<PickAndPlace> moves = new ArrayList<>();
    for (Value entry : list.items()) {
      double maxTilt =
          entry
              .allowOnly("pick", "place", "max_tilt")
              .find("max_tilt")
              .map(tilt -> maxTilt(tilt, /* holds= */ true))
              .orElse(Task.ANY_TILT);
      PickAndPlace move = reader.read(entry, maxTilt, this::opening, warnings);
      for (PickAndPlace other : moves) {
        Value object = entry.get("pick").get("object");
        if (other.object() == move.object()) {
          throw object.error(
              Text.quote(object.text()) + " has two moves; give all of its spots in one");
        }
        if (move.standsOn(other.object()) || other.standsOn(move.object())) {
          throw entry.error("a job cannot move what is a support in it; make two tasks of it");
        }
      }
      moves.add(move);
    }
    if (moves.isEmpty()) {
      throw list.error("needs a move, with a 'pick' and a 'place'");
    }
    return List.copyOf(moves);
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
        shapes.whole(
            body,
            shapes.parts(body, /* isFixed= */ false, "xyz", "rpy", "mass"),
            /* keepsForm= */ false),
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
