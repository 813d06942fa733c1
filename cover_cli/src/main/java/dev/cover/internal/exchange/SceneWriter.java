package dev.cover.internal.exchange;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** Writes a draft as a scene file that a person can read and edit. */
final class SceneWriter {
  /** Numbers are written to a hundredth of a micrometre or microradian. */
  private static final double STEPS = 1e8;

  /** What any YAML reader takes for a plain word. */
  private static final Pattern PLAIN =
      Pattern.compile(
          "(?!(?i:null|true|false|yes|no|on|off|y|n)$)(?:[A-Za-z_/]|\\.\\.?/)[\\w./-]*");

  private final StringBuilder out = new StringBuilder();

  private SceneWriter() {}

  static String write(SceneDraft draft) {
    Workcell cell = draft.cell();
    SceneWriter writer = new SceneWriter();
    draft.comments().forEach(comment -> writer.line("# " + Text.printable(comment, 500)));
    cell.description().entry().forEach(writer::line);
    writer.line("clearance: " + number(draft.clearance()));
    draft.selfClearance().ifPresent(gap -> writer.line("self_clearance: " + number(gap)));
    writer.section("fixed", cell.fixed(), SceneWriter::fixed);
    writer.section("movable", cell.movable(), SceneWriter::movable);
    List<NamedPose> poses = new ArrayList<>(List.of(draft.start()));
    poses.addAll(draft.spare());
    poses.addAll(draft.goals());
    writer.section("poses", poses, SceneWriter::pose);
    writer.line("\ntasks:\n  move:");
    writer.line("    from: [" + name(draft.start().name()) + "]");
    writer.line("    to: " + list(draft.goals().stream().map(goal -> name(goal.name()))));
    cell.fingers().ifPresent(opening -> writer.line("    fingers: " + number(opening)));
    cell.held()
        .ifPresent(
            h -> writer.line("    holding: {" + shape(h.shape()) + ", " + placed(h.X_AS()) + "}"));
    return writer.out.toString();
  }

  /** As an example to edit, so only to a tenth of a millimetre or milliradian. */
  static String toolPose(AffineTransformMatrix3D X_WT) {
    return "{tool: {" + placed(X_WT, 1e4) + "}}";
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
    String touches =
        body.touches().isEmpty()
            ? ""
            : ", touches: " + list(body.touches().stream().map(SceneWriter::name));
    return name(body.name())
        + ": {"
        + shape(body.shape())
        + ", "
        + placed(body.X_WS())
        + touches
        + "}";
  }

  private static String movable(Workcell.Obstacle obstacle) {
    double[] at = obstacle.xyzYaw();
    return String.format(
        "%s: {%s, region: {x: %s, y: %s, z: %s%s}}",
        name(obstacle.name()),
        shape(obstacle.shape()),
        numbers(at[0] - obstacle.reach(), at[0] + obstacle.reach()),
        numbers(at[1] - obstacle.reach(), at[1] + obstacle.reach()),
        number(at[2]),
        number(at[3]).equals("0") ? "" : ", yaw: " + number(at[3]));
  }

  private static String pose(NamedPose pose) {
    return name(pose.name())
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

  private static String placed(AffineTransformMatrix3D pose) {
    return placed(pose, STEPS);
  }

  /** Roll is what remains after yaw and pitch, so the three are right even at a pitch of 90°. */
  private static String placed(AffineTransformMatrix3D pose, double steps) {
    double[] X = pose.toArray();
    double yaw = Math.hypot(X[0], X[4]) < 1e-12 ? 0 : StrictMath.atan2(X[4], X[0]);
    double cos = StrictMath.cos(yaw);
    double sin = StrictMath.sin(yaw);
    double pitch = StrictMath.atan2(-X[8], cos * X[0] + sin * X[4]);
    double roll = StrictMath.atan2(sin * X[2] - cos * X[6], cos * X[5] - sin * X[1]);
    DoubleUnaryOperator round = value -> Math.rint(value * steps) / steps;
    String xyz = numbers(DoubleStream.of(X[3], X[7], X[11]).map(round).toArray());
    String rpy = numbers(DoubleStream.of(roll, pitch, yaw).map(round).toArray());
    return "xyz: " + xyz + (rpy.equals("[0, 0, 0]") ? "" : ", rpy: " + rpy);
  }

  /** A name or a path, quoted unless it is plain. */
  static String name(String name) {
    if (!Text.isDecoded(name)) {
      throw new BadInputException("in the robot's description, the name " + Text.notDecoded(name));
    }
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

  static double rounded(double value) {
    return Math.rint(value * STEPS) / STEPS;
  }

  private static String number(double value) {
    return Numbers.show(rounded(value));
  }

  private static String list(Stream<String> items) {
    return items.collect(Collectors.joining(", ", "[", "]"));
  }
}
