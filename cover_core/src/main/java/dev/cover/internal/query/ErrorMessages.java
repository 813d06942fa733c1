package dev.cover.internal.query;

import dev.cover.internal.collision.Leeway;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Joint;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Spelling;
import dev.cover.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The wording for questions that cannot be looked up. */
public final class ErrorMessages {
  private static final List<String> COORDINATES = List.of("x", "y", "z", "yaw");

  private ErrorMessages() {}

  static String ofPlacement(
      Movable obstacle, ObstaclePoseSlot.State state, double[] reported, double moved) {
    String name = obstacle.name();
    return switch (state) {
      case PLACED, ABSENT -> "";
      case MISSING ->
          obstacle.isCounted()
              ? obstacle.className() + " has no poses: give a list, which may be empty"
              : name + " has no pose: give one, or say that it is absent";
      case NOT_FINITE -> name + " has a pose that is not finite: " + pose(reported);
      case NO_YAW -> name + " can turn, so its pose needs a yaw: give x, y, z and yaw";
      case BAD_QUATERNION ->
          name + " has a quaternion that is not of unit length: " + pose(reported);
      case OUTSIDE ->
          name
              + " at "
              + pose(reported)
              + " is outside its region ("
              + region(obstacle, reported.length)
              + ") by "
              + millimetres(moved)
              + "; its tolerance is "
              + millimetres(obstacle.tolerance())
              + (fitsAsMillimetres(obstacle, reported) ? "; give metres, not millimetres" : "");
    };
  }

  private static boolean fitsAsMillimetres(Movable obstacle, double[] reported) {
    ObstaclePoseSlot scaled = new ObstaclePoseSlot(obstacle);
    double yaw = obstacle.region().yaw().low();
    scaled.set(reported[0] / 1000, reported[1] / 1000, reported[2] / 1000, yaw);
    return scaled.isAccepted();
  }

  static String notAtStart(
      Terminal nearest, double deviation, double clearance, Optional<String> linksAtRisk) {
    return "the arm is at no start: it is up to "
        + millimetres(deviation)
        + " from the nearest, "
        + nearest.name()
        + linksAtRisk
            .map(links -> ", where " + links)
            .orElse(", and must be within the clearance of " + millimetres(clearance));
  }

  /**
   * Why {@link Leeway#isNear} is false, naming two links if they are the cause.
   *
   * @param place what to call {@code onPath}, such as "its path"
   */
  public static String notNear(
      Leeway leeway,
      double widening,
      double[] q,
      double[] onPath,
      double extraError,
      String place) {
    String limit =
        String.format(
            Locale.ROOT,
            "and the %s is %.4f m",
            widening == 0 ? "clearance" : "gap that was proved there",
            leeway.clearance() + widening);
    return String.format(
        Locale.ROOT,
        "the arm is up to %.4f m from %s, %s",
        leeway.deviation().between(q, onPath) + extraError,
        place,
        leeway
            .linksAtRisk(q, onPath, extraError, widening)
            .map(links -> "where " + links)
            .orElse(limit));
  }

  /** Why {@code q} is no configuration of the robot. If it is one: empty, and nothing allocated. */
  static String ofJoints(Robot robot, double[] q) {
    if (q.length != robot.joints().size()) {
      return "joints has " + q.length + " values, but the arm has " + robot.joints().size();
    }
    for (int j = 0; j < q.length; j++) {
      if (!Double.isFinite(q[j])) {
        return robot.joints().get(j).name() + " is at " + q[j] + ", which is not finite";
      }
    }
    return "";
  }

  /** Why a task cannot be limited to the grasps and spots of these names; empty if it can. */
  static String ofChoice(Task task, List<String> grasps, List<String> spots) {
    if (!task.picks()) {
      return "task " + Text.quote(task.name()) + " picks nothing; give no grasps or spots";
    }
    return firstUnknown(
            "grasp",
            grasps,
            task.moves().stream()
                .flatMap(move -> move.grasps().stream())
                .map(PickAndPlace.Grasp::name))
        .or(
            () ->
                firstUnknown(
                    "spot",
                    spots,
                    task.moves().stream()
                        .flatMap(move -> move.spots().stream())
                        .map(PickAndPlace.Spot::name)))
        .orElse("");
  }

  /** For more poses of a class than it has objects. */
  public static String tooMany(String name, int given, int count) {
    return "%s has %s poses, and its count is %s; give fewer, or raise 'count' in the scene"
        .formatted(name, given, count);
  }

  /** Why the hand cannot hold an object so; empty if it can. */
  static String ofHeld(Scene scene, Task task, String object, String grasp, double turn) {
    if (!task.picks()) {
      return "task " + Text.quote(task.name()) + " picks nothing; do not say what is held";
    }
    int[] numbers = scene.numbersOf(object);
    PickAndPlace job = numbers.length == 0 ? null : task.moveOf(numbers[0]).orElse(null);
    if (job == null) {
      List<String> picked =
          task.moves().stream()
              .map(move -> Text.quote(scene.movable().get(move.object()).className()))
              .toList();
      return Text.quote(object) + " is held, but the task picks " + list(picked);
    }
    String unknown =
        firstUnknown("grasp", List.of(grasp), job.grasps().stream().map(PickAndPlace.Grasp::name))
            .orElse("");
    if (!unknown.isEmpty()) {
      return unknown;
    }
    double[] turns = job.grasp(grasp).turns();
    return Arrays.stream(turns)
            .anyMatch(
                one ->
                    Math.abs(Math.IEEEremainder(turn - one, Math.TAU))
                        <= PickAndPlace.TURN_STEP / 2 + 1e-3)
        ? ""
        : "grasp %s has no turn of %s; give one from %s to %s at which the hand fits"
            .formatted(
                Text.quote(grasp),
                Numbers.show(turn),
                Numbers.show(turns[0]),
                Numbers.show(turns[turns.length - 1]));
  }

  /** Why no motion can begin at a configuration; empty if one can. */
  static String ofLimits(Robot robot, double[] q) {
    for (int j = 0; j < q.length; j++) {
      Joint joint = robot.joints().get(j);
      if (q[j] < joint.lower() || q[j] > joint.upper()) {
        return "%s is at %s, outside its range of %s to %s"
            .formatted(
                joint.name(),
                Numbers.show(q[j]),
                Numbers.show(joint.lower()),
                Numbers.show(joint.upper()));
      }
    }
    return "";
  }

  private static Optional<String> firstUnknown(
      String kind, List<String> asked, Stream<String> names) {
    List<String> known = names.toList();
    return asked.stream()
        .filter(name -> !known.contains(name))
        .findFirst()
        .map(name -> Spelling.unknown(kind, name, known));
  }

  /** Such as "a, b and c". */
  public static String list(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  private static String pose(double[] values) {
    List<String> numbers = new ArrayList<>();
    for (double value : values) {
      numbers.add(Numbers.show(value));
    }
    if (values.length > COORDINATES.size()) {
      numbers.set(3, "quaternion x y z w " + numbers.get(3));
    }
    return "[" + String.join(", ", numbers) + "]";
  }

  private static String region(Movable obstacle, int reportedCount) {
    List<String> parts = new ArrayList<>();
    int coordinates = PoseSpace.of(obstacle).yawPeriod() > 0 ? 4 : 3;
    for (int c = 0; c < coordinates; c++) {
      Region.Range range = obstacle.region().range(c);
      String high = range.width() > 0 ? " to " + Numbers.show(range.high()) : "";
      parts.add(COORDINATES.get(c) + " " + Numbers.show(range.low()) + high);
    }
    if (reportedCount > COORDINATES.size() && !(obstacle.shape() instanceof Shape.Sphere)) {
      parts.add("upright");
    }
    return String.join(", ", parts);
  }

  private static String millimetres(double metres) {
    return Numbers.show(Math.rint(metres * 1e7) / 1e4) + " mm";
  }
}
