package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * Plans from scratch where the roadmap has no answer. Certified just the same, but not fixed-time.
 */
public final class FallbackPlanner {
  /** Fixed, so that a question gets the same motion whenever it gets one. */
  private static final long SEED = 1;

  private final Scene scene;
  private final Task task;
  private final List<SnappedPose> poses;
  private final List<Terminal> starts;
  private final List<Terminal> ends;

  /**
   * Made by {@link Query#fallback}.
   *
   * @param poses the obstacles that are not absent
   * @param starts where the motion may begin; one without a name is where the arm is
   */
  FallbackPlanner(
      Scene scene, Task task, List<SnappedPose> poses, List<Terminal> starts, List<Terminal> ends) {
    this.scene = scene;
    this.task = task;
    this.poses = poses;
    this.starts = starts;
    this.ends = ends;
  }

  /** Plans until there is a motion or the time is up. */
  public Answer plan(Duration timeout) {
    long began = System.nanoTime();
    long allowed = TimeUnit.NANOSECONDS.convert(timeout);
    return plan(() -> System.nanoTime() - began > allowed);
  }

  /** Plans until there is a motion or {@code stop} says so. Safe to call from any thread. */
  public Answer plan(TerminationCondition stop) {
    for (Terminal start : starts) {
      String error = start.name().isEmpty() ? errorIn(scene.robot(), start.q()) : "";
      if (!error.isEmpty()) {
        return Answer.refusal(Status.INVALID, error);
      }
    }
    double clearance = scene.clearance();
    World cell = World.of(task, clearance);
    // The excess is only a bound, so it cannot prove that an end is blocked.
    CollisionChecker checker =
        new CollisionChecker(
            cell.with(
                poses.stream()
                    .map(p -> PlacedObstacle.of(p.obstacle(), p.xyzYaw(), clearance))
                    .toList()));
    String blocked = whyAllBlocked(checker, starts);
    if (!blocked.isEmpty()) {
      return Answer.refusal(Status.START_BLOCKED, blocked);
    }
    blocked = whyAllBlocked(checker, ends);
    if (!blocked.isEmpty()) {
      return Answer.refusal(Status.GOALS_BLOCKED, blocked);
    }
    World world = cell.with(poses.stream().map(pose -> pose.enclosing(clearance)).toList());
    checker = new CollisionChecker(world);
    blocked = whyAllBlocked(checker, starts);
    blocked = blocked.isEmpty() ? whyAllBlocked(checker, ends) : blocked;
    if (!blocked.isEmpty()) {
      return Answer.refusal(
          Status.UNCOVERED, "a report was snapped to its region, and so " + blocked);
    }
    return SingleQueryPlanner.plan(world, configurations(starts), configurations(ends), SEED, stop)
        .map(
            planned ->
                new Answer(
                    Status.SOLVED,
                    "",
                    starts.get(planned.start()).name(),
                    ends.get(planned.goal()).name(),
                    -1,
                    planned.trajectory()))
        .orElse(
            Answer.refusal(
                Status.UNCOVERED, "planning from scratch found no motion in the time allowed"));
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
}
