package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.builder.setup.GivenPaths;
import dev.cover.internal.builder.setup.GivenPaths.Polyline;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.text.InputFile;
import dev.cover.internal.text.InputLimits;
import dev.cover.internal.text.Value;
import dev.cover.internal.text.Xml;
import dev.cover.internal.text.Yaml;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Reads paths made elsewhere: our JSON, OMPL's printed paths and PlannerData GraphML, and a
 * JointTrajectory as {@code ros2 topic echo} prints it. The content tells which it is.
 */
public final class PathsReader {
  private static final Pattern YAML_KEY =
      Pattern.compile("\\b(?:paths|points|joint_names)[\"']?\\s*+:");

  private PathsReader() {}

  /** The file's paths. One that leaves the joint limits is left out, with a warning. */
  public static GivenPaths read(Path path, Robot robot, Consumer<String> warnings) {
    InputFile file = InputFile.of(path);
    return parse(file.text(), file.name(), robot, warnings);
  }

  static GivenPaths parse(String text, String name, Robot robot, Consumer<String> warnings) {
    String start = text.stripLeading();
    List<Polyline> found;
    if (start.startsWith("<")) {
      found = GraphMl.edges(Xml.parse(text, name), robot);
    } else if (start.startsWith("{") || start.startsWith("[") || YAML_KEY.matcher(text).find()) {
      found = Yaml.parseAll(text, name).stream().flatMap(d -> ofDocument(d, robot)).toList();
    } else {
      found = OmplMatrix.paths(text, name, robot, warnings);
    }
    if (found.isEmpty()) {
      throw new BadInputException(name + ": holds no path");
    }
    InputLimits.WAYPOINTS.check(found.stream().mapToLong(p -> p.waypoints().size()).sum(), name);
    return new GivenPaths(withinLimits(found, robot, warnings));
  }

  /** A waypoint from a row of numbers, which must have one for each joint. */
  static double[] waypoint(double[] row, Robot robot, String place) {
    if (row.length != robot.joints().size()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s: expected %d numbers, one for each joint, but found %d",
              place,
              robot.joints().size(),
              row.length));
    }
    return row;
  }

  private static Stream<Polyline> ofDocument(Value document, Robot robot) {
    if (document.isList()) {
      throw document.error(
          "expected {\"paths\": [PATH, ...]}, where a path is a list of waypoints");
    }
    if (document.find("paths").isPresent()) {
      JointOrder order = JointOrder.of(document, robot);
      return document.items("paths").stream()
          .map(path -> polyline(path, path.items().stream().map(order::waypoint).toList()));
    }
    // An action's goal, a service's reply and MoveIt's RobotTrajectory each wrap the message.
    Value message =
        document.find("trajectory").or(() -> document.find("joint_trajectory")).orElse(document);
    if (message.find("points").isEmpty()) {
      throw message.error("expected the key 'paths', or a trajectory's 'joint_names' and 'points'");
    }
    message.get("joint_names");
    JointOrder order = JointOrder.of(message, robot);
    List<double[]> waypoints = new ArrayList<>();
    for (Value point : message.items("points")) {
      if (!point.isMap() && !point.isList() && !point.isNull() && point.text().equals("...")) {
        throw point.error("the message is cut short; run `ros2 topic echo` with --full-length");
      }
      waypoints.add(order.waypoint(point.get("positions")));
    }
    return Stream.of(polyline(message.get("points"), waypoints));
  }

  private static Polyline polyline(Value source, List<double[]> waypoints) {
    if (waypoints.isEmpty()) {
      throw source.error("a path needs waypoints");
    }
    return new Polyline(source.place(), waypoints);
  }

  private static List<Polyline> withinLimits(
      List<Polyline> paths, Robot robot, Consumer<String> warnings) {
    List<Polyline> kept = new ArrayList<>();
    List<String> faults = new ArrayList<>();
    for (Polyline path : paths) {
      IntStream.range(0, path.waypoints().size())
          .boxed()
          .flatMap(
              i ->
                  JointRanges.violation(robot, path.waypoints().get(i)).stream()
                      .map(fault -> path.origin() + ": at waypoint " + (i + 1) + ", " + fault))
          .findFirst()
          .ifPresentOrElse(faults::add, () -> kept.add(path));
    }
    if (kept.isEmpty()) {
      throw new BadInputException(faults.getFirst());
    }
    faults.forEach(fault -> warnings.accept(fault + "; the path is left out"));
    return kept;
  }
}
