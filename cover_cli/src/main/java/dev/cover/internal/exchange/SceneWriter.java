package dev.cover.internal.exchange;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Writes a problem as a scene file that a person can read and edit. */
final class SceneWriter {
  /** How far a movable obstacle's region reaches from where it stands, in metres. */
  static final double REACH = 0.1;

  /** What any YAML reader takes for a plain word. */
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:null|true|false|yes|no|on|off|y|n)$)[A-Za-z_][\\w.-]*");

  private final StringBuilder out = new StringBuilder();

  private SceneWriter() {}

  static String write(
      MoveItProblem problem,
      double clearance,
      OptionalDouble selfClearance,
      List<String> comments) {
    SceneWriter writer = new SceneWriter();
    comments.forEach(comment -> writer.line("# " + Text.printable(comment, 500)));
    writer.line("robot: " + problem.preset());
    writer.line("clearance: " + number(clearance));
    selfClearance.ifPresent(gap -> writer.line("self_clearance: " + number(gap)));
    writer.section("fixed", problem.fixed(), SceneWriter::fixed);
    writer.section("movable", problem.movable(), SceneWriter::movable);
    writer.section("poses", problem.poses(), SceneWriter::pose);
    writer.line("\ntasks:\n  move:");
    writer.line("    from: [" + problem.start().name() + "]");
    writer.line("    to: " + list(problem.goals().stream().map(NamedPose::name)));
    writer.line("    fingers: " + number(problem.fingers()));
    problem
        .held()
        .ifPresent(
            h -> writer.line("    holding: {" + shape(h.shape()) + ", " + placed(h.X_AS()) + "}"));
    return writer.out.toString();
  }

  private <T> void section(String key, List<T> entries, Function<T, String> text) {
    if (!entries.isEmpty()) {
      line("\n" + key + ":");
      entries.forEach(entry -> line("  " + text.apply(entry)));
    }
  }

  private void line(String text) {
    out.append(text).append('\n');
  }

  private static String fixed(FixedBody body) {
    String touches = body.touches().isEmpty() ? "" : ", touches: " + list(body.touches().stream());
    return name(body.name())
        + ": {"
        + shape(body.shape())
        + ", "
        + placed(body.X_WS())
        + touches
        + "}";
  }

  private static String movable(MoveItProblem.Obstacle obstacle) {
    double[] at = obstacle.xyzYaw();
    return String.format(
        "%s: {%s, region: {x: %s, y: %s, z: %s%s}}",
        name(obstacle.name()),
        shape(obstacle.shape()),
        numbers(at[0] - REACH, at[0] + REACH),
        numbers(at[1] - REACH, at[1] + REACH),
        number(at[2]),
        number(at[3]).equals("0") ? "" : ", yaw: " + number(at[3]));
  }

  private static String pose(NamedPose pose) {
    return pose.name()
        + switch (pose) {
          case NamedPose.Joints joints -> ": {joints: " + numbers(joints.q()) + "}";
          case NamedPose.Tool tool -> ": {tool: {" + placed(tool.X_WT()) + "}}";
        };
  }

  private static String shape(Shape shape) {
    return switch (shape) {
      case Shape.Sphere s -> "sphere: {radius: " + number(s.radius()) + "}";
      case Shape.Cylinder c ->
          "cylinder: {radius: " + number(c.radius()) + ", height: " + number(c.height()) + "}";
      case Shape.Box b -> "box: {size: " + numbers(b.x(), b.y(), b.z()) + "}";
      case Shape.Mesh m ->
          "mesh: {\n    vertices: "
              + triples(m.vertices())
              + ",\n    faces: "
              + triples(Arrays.stream(m.triangles()).asDoubleStream().toArray())
              + "}";
    };
  }

  private static String triples(double[] values) {
    return list(
        IntStream.range(0, values.length / 3)
            .mapToObj(i -> numbers(Arrays.copyOfRange(values, 3 * i, 3 * i + 3))));
  }

  /** Roll is what remains after yaw and pitch, so the three are right even at a pitch of 90°. */
  private static String placed(AffineTransformMatrix3D pose) {
    double[] X = pose.toArray();
    double yaw = Math.hypot(X[0], X[4]) < 1e-12 ? 0 : StrictMath.atan2(X[4], X[0]);
    double cos = StrictMath.cos(yaw);
    double sin = StrictMath.sin(yaw);
    double pitch = StrictMath.atan2(-X[8], cos * X[0] + sin * X[4]);
    double roll = StrictMath.atan2(sin * X[2] - cos * X[6], cos * X[5] - sin * X[1]);
    String rpy = numbers(roll, pitch, yaw);
    return "xyz: " + numbers(X[3], X[7], X[11]) + (rpy.equals("[0, 0, 0]") ? "" : ", rpy: " + rpy);
  }

  private static String name(String name) {
    if (PLAIN.matcher(name).matches()) {
      return name;
    }
    return '"'
        + Text.printable(name.replace("\\", "\\\\").replace("\"", "\\\""), Integer.MAX_VALUE)
        + '"';
  }

  private static String numbers(double... values) {
    return list(Arrays.stream(values).mapToObj(SceneWriter::number));
  }

  /** To a hundredth of a micrometre or microradian. */
  private static String number(double value) {
    return Numbers.show(Math.rint(value * 1e8) / 1e8);
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "[", "]"));
  }
}
