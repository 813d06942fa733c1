package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.SingleQueryPlanner;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Scene;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Plans from scratch where the roadmap has no answer. Certified just the same, but not fixed-time.
 */
public final class FallbackPlanner {
  /**
   * A motion, or why there is none.
   *
   * @param start the pose's name; empty if the motion starts at the given joints
   * @param trajectory present exactly when the status is solved
   */
  public record Result(
      Status status, String message, String start, String goal, @Nullable Trajectory trajectory) {}

  /** Fixed, so that a question gets the same motion whenever it gets one. */
  private static final long SEED = 1;

  private FallbackPlanner() {}

  /**
   * Plans until there is a motion or {@code stop} says so. Safe to call from any thread.
   *
   * @param poses the obstacles that are not absent
   * @param joints where the arm is, or null for any of the task's starts
   * @param goals names of the task's goals, or none for any
   */
  public static Result plan(
      Scene scene,
      TaskRoadmap task,
      List<SnappedPose> poses,
      double @Nullable [] joints,
      List<String> goals,
      TerminationCondition stop) {
    String error = joints == null ? "" : errorIn(scene.robot(), joints);
    List<Terminal> starts =
        joints == null ? task.starts() : List.of(new Terminal("", joints.clone()));
    List<Terminal> ends =
        task.goals().stream().filter(end -> goals.isEmpty() || goals.contains(end.name())).toList();
    if (!error.isEmpty() || ends.isEmpty()) {
      return refusal(Status.INVALID, ends.isEmpty() ? "the task has no goal in " + goals : error);
    }
    double clearance = scene.clearance();
    World cell = World.of(task.task(), clearance);
    // The excess is only a bound, so it cannot prove that an end is blocked.
    CollisionChecker checker =
        new CollisionChecker(
            cell.with(
                poses.stream()
                    .map(p -> PlacedObstacle.of(p.obstacle(), p.xyzYaw(), clearance))
                    .toList()));
    String blocked = whyAllBlocked(checker, starts);
    if (!blocked.isEmpty()) {
      return refusal(Status.START_BLOCKED, blocked);
    }
    blocked = whyAllBlocked(checker, ends);
    if (!blocked.isEmpty()) {
      return refusal(Status.GOALS_BLOCKED, blocked);
    }
    World world = cell.with(poses.stream().map(pose -> pose.enclosing(clearance)).toList());
    checker = new CollisionChecker(world);
    blocked = whyAllBlocked(checker, starts);
    blocked = blocked.isEmpty() ? whyAllBlocked(checker, ends) : blocked;
    if (!blocked.isEmpty()) {
      return refusal(Status.UNCOVERED, "a report was snapped to its region, and so " + blocked);
    }
    return SingleQueryPlanner.plan(world, configurations(starts), configurations(ends), SEED, stop)
        .map(
            planned ->
                new Result(
                    Status.SOLVED,
                    "",
                    starts.get(planned.start()).name(),
                    ends.get(planned.goal()).name(),
                    planned.trajectory()))
        .orElse(
            refusal(Status.UNCOVERED, "planning from scratch found no motion in the time allowed"));
  }

  private static String errorIn(Robot robot, double[] q) {
    String malformed = ErrorMessages.ofJoints(robot, q);
    return malformed.isEmpty() ? JointRanges.violation(robot, q).orElse("") : malformed;
  }

  /** The first contact at each named pose, or empty if any configuration is free. */
  private static String whyAllBlocked(CollisionChecker checker, List<Terminal> terminals) {
    Map<String, String> reasons = new LinkedHashMap<>();
    for (Terminal terminal : terminals) {
      Optional<Contact> contact = checker.contact(terminal.q());
      if (contact.isEmpty()) {
        return "";
      }
      String where = terminal.name().isEmpty() ? "where the arm is" : "at " + terminal.name();
      reasons.putIfAbsent(where, where + ", " + contact.get().describe());
    }
    return String.join("; ", reasons.values());
  }

  private static List<double[]> configurations(List<Terminal> terminals) {
    return terminals.stream().map(Terminal::q).toList();
  }

  private static Result refusal(Status status, String message) {
    return new Result(status, message, "", "", null);
  }
}
