package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.ContactAdvice;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.planning.SingleQueryPlanner;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.JointRanges;
import dev.cover.internal.robot.Robot;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Plans from scratch where the roadmap has no answer. Certified just the same, but not fixed-time.
 */
public final class FallbackPlanner {
  /** Fixed, so that a question gets the same motion whenever it gets one. */
  private static final long SEED = 1;

  /**
   * Tuning: iterations for which continuous joints are kept to the short way round. More give fewer
   * needless turns, and find a necessary one later.
   */
  private static final int SHORT_WAY_ITERATIONS = 2000;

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
    Robot robot = scene.robot();
    if (starts.size() != 1 || !starts.getFirst().name().isEmpty()) {
      return plan(starts, ends, stop);
    }
    double[] reading = starts.getFirst().q();
    String malformed = ErrorMessages.ofJoints(robot, reading);
    if (!malformed.isEmpty()) {
      return Answer.refusal(Status.INVALID, malformed);
    }
    // As at a stored start, the controller glides to the first point.
    double[] first = JointRanges.nearestWithin(robot, reading);
    Optional<String> outside = JointRanges.violation(robot, Turns.near(robot, reading, first));
    if (outside.isPresent()
        && !new Leeway(task.arm(), scene.clearance()).isNear(reading, first, 0)) {
      return Answer.refusal(Status.INVALID, outside.get());
    }
    List<Terminal> nearest =
        ends.stream()
            .map(end -> new Terminal(end.name(), Turns.near(robot, end.q(), first)))
            .toList();
    return plan(List.of(new Terminal("", first)), nearest, stop).turnedTo(robot, reading);
  }

  private Answer plan(List<Terminal> from, List<Terminal> to, TerminationCondition stop) {
    double clearance = scene.clearance();
    World cell = World.of(task, clearance);
    // The excess is only a bound, and so is a hull: neither can prove that an end is blocked.
    CollisionChecker bare = new CollisionChecker(cell);
    Function<double[], Optional<Contact>> proved =
        q ->
            poses.stream()
                .map(pose -> PlacedObstacle.of(pose.obstacle(), pose.xyzYaw(), clearance))
                .flatMap(obstacle -> bare.contactWith(q, obstacle).stream())
                .findFirst()
                .or(() -> bare.contact(q));
    String blocked = whyAllBlocked(proved, starts);
    if (!blocked.isEmpty()) {
      return Answer.refusal(Status.START_BLOCKED, blocked);
    }
    blocked = whyAllBlocked(proved, ends);
    if (!blocked.isEmpty()) {
      return Answer.refusal(Status.GOALS_BLOCKED, blocked);
    }
    World world = cell.with(poses.stream().map(pose -> pose.enclosing(clearance)).toList());
    CollisionChecker checker = bare.in(world);
    blocked = whyAllBlocked(checker::contact, from);
    blocked = blocked.isEmpty() ? whyAllBlocked(checker::contact, to) : blocked;
    if (!blocked.isEmpty()) {
      return Answer.refusal(
          Status.UNCOVERED,
          "with each report snapped to its region, and each mesh taken as its convex hull: "
              + blocked);
    }
    List<Terminal> eitherWay = eitherWayRound(from.getFirst().q(), to);
    int[] left = {SHORT_WAY_ITERATIONS};
    Optional<Answer> shortWay =
        eitherWay.size() > to.size()
            ? search(world, from, to, () -> left[0]-- <= 0 || stop.isExpired())
            : Optional.empty();
    return shortWay
        .or(() -> search(world, from, eitherWay, stop))
        .orElse(
            Answer.refusal(
                Status.UNCOVERED, "planning from scratch found no motion in the time allowed"));
  }

  /** Each goal, and each with one of its continuous joints a turn away, past the start. */
  private List<Terminal> eitherWayRound(double[] start, List<Terminal> goals) {
    List<Terminal> all = new ArrayList<>(goals);
    for (Terminal goal : goals) {
      for (int j = 0; j < start.length; j++) {
        if (scene.robot().joints().get(j).isContinuous()) {
          double[] q = goal.q().clone();
          q[j] += Math.copySign(Turns.ONE, start[j] - q[j]);
          all.add(new Terminal(goal.name(), q));
        }
      }
    }
    return all;
  }

  private Optional<Answer> search(
      World world, List<Terminal> starts, List<Terminal> ends, TerminationCondition stop) {
    return SingleQueryPlanner.plan(world, configurations(starts), configurations(ends), SEED, stop)
        .map(
            planned ->
                Plan.of(
                    task,
                    scene.clearance(),
                    starts.get(planned.start()).name(),
                    ends.get(planned.goal()).name(),
                    -1,
                    planned.trajectory()))
        .map(Answer::of);
  }

  /** The first contact at each named pose and a remedy, or empty if any configuration is free. */
  private String whyAllBlocked(
      Function<double[], Optional<Contact>> contactAt, List<Terminal> terminals) {
    Map<String, String> reasons = new LinkedHashMap<>();
    Set<String> remedies = new LinkedHashSet<>();
    for (Terminal terminal : terminals) {
      Optional<Contact> contact = contactAt.apply(terminal.q());
      if (contact.isEmpty()) {
        return "";
      }
      String where = terminal.name().isEmpty() ? "where the arm is" : "at " + terminal.name();
      if (reasons.putIfAbsent(where, where + ", " + contact.get().describe()) == null) {
        remedies.add(ContactAdvice.atQuery(contact.get(), terminal.name().isEmpty(), scene, task));
      }
    }
    return terminals.isEmpty()
        ? ""
        : String.join("; ", reasons.values()) + ". " + String.join(". ", remedies);
  }

  private static List<double[]> configurations(List<Terminal> terminals) {
    return terminals.stream().map(Terminal::q).toList();
  }
}
