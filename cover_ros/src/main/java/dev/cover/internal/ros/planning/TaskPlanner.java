package dev.cover.internal.ros.planning;

import dev.cover.Status;
import dev.cover.internal.collision.Deviation;
import dev.cover.internal.collision.Leeway;
import dev.cover.internal.collision.World;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Answers for one task. Every list of reports is in the base frame and in the order of the scene's
 * obstacles. Where joints are null, the motion may begin anywhere that the task allows.
 */
public final class TaskPlanner {
  private final Lookup lookup;
  private final Query query;
  private final Leeway leeway;
  private final List<PlannedTrajectory> plannedTrajectories = new ArrayList<>();
  private final List<String> jointNames;
  private @Nullable World armAlone;

  /** Shares the lookup, which is immutable, and nothing else. */
  public TaskPlanner(Lookup lookup) {
    this.lookup = lookup;
    query = lookup.newQuery();
    TaskRoadmap taskRoadmap = lookup.taskRoadmap();
    leeway = new Leeway(taskRoadmap.task().arm(), lookup.scene().clearance());
    jointNames = lookup.scene().robot().jointNames();
    for (StoredPath path : taskRoadmap.paths()) {
      String start = taskRoadmap.starts().get(path.start()).name();
      String goal = taskRoadmap.goals().get(path.goal()).name();
      plannedTrajectories.add(
          new PlannedTrajectory(
              this, path.trajectory(), start, goal, plannedTrajectories.size(), true));
    }
  }

  public Lookup lookup() {
    return lookup;
  }

  public Scene scene() {
    return lookup.scene();
  }

  public Task task() {
    return lookup.taskRoadmap().task();
  }

  public String name() {
    return task().name();
  }

  public List<String> jointNames() {
    return jointNames;
  }

  public Deviation deviation() {
    return leeway.deviation();
  }

  /** The stored paths. A lookup returns one of these very objects. */
  public List<PlannedTrajectory> plannedTrajectories() {
    return Collections.unmodifiableList(plannedTrajectories);
  }

  /**
   * Whether an arm at {@code q} may start from, or go on at, a configuration of a proved path. It
   * allocates nothing.
   *
   * @param fingerError in metres
   */
  public boolean isWithinClearance(double[] q, double[] onPath, double fingerError) {
    return leeway.isNear(q, onPath, fingerError);
  }

  /**
   * Why {@link #isWithinClearance} is false, naming two links if they are the cause.
   *
   * @param place what to call {@code onPath}, such as "its path"
   */
  public String whyNotNear(double[] q, double[] onPath, double fingerError, String place) {
    String limit = String.format(Locale.ROOT, "and the clearance is %.4f m", scene().clearance());
    return String.format(
        Locale.ROOT,
        "the arm is up to %.4f m from %s, %s",
        deviation().between(q, onPath) + fingerError,
        place,
        leeway.linksAtRisk(q, onPath, fingerError).map(links -> "where " + links).orElse(limit));
  }

  /** The quickest free path from a start to one of the named goals, or to any. */
  public PlannedTrajectory forward(
      List<ObstacleObservation> observations, double @Nullable [] q, List<String> goals)
      throws RefusedException {
    place(observations);
    if (q == null) {
      query.fromAnyStart();
    } else {
      query.fromJoints(q);
    }
    query.toGoals(goals);
    Status status = query.solve();
    if (status != Status.SOLVED) {
      throw new RefusedException(ResultCode.of(status), query.message());
    }
    return plannedTrajectories.get(query.path());
  }

  /** The quickest free path, run backwards, from a goal to one of the named starts, or to any. */
  public PlannedTrajectory reverse(
      List<ObstacleObservation> observations, double @Nullable [] q, List<String> starts)
      throws RefusedException {
    place(observations);
    return plannedTrajectories.get(new ReverseLookup(this, query).solve(q, starts)).reversed();
  }

  /**
   * A search for a motion off the roadmap, which may run on any thread.
   *
   * @param reverse whether it ends at a start of the task instead of a goal
   */
  public FallbackSearch offRoadmap(
      List<ObstacleObservation> observations,
      double @Nullable [] q,
      List<String> ends,
      boolean reverse)
      throws RefusedException {
    place(observations);
    return new FallbackSearch(this, query.snappedPoses(), q, ends, reverse);
  }

  /** The arm with no fixed bodies and no pairs of links: paths are already proved against those. */
  World armAlone() {
    World world = armAlone;
    if (world == null) {
      Task task = task();
      Arm arm = new Arm(task.arm().robot(), task.arm().parts(), List.of(), task.arm().fingers());
      world =
          World.of(new Task(name(), task.from(), task.to(), arm, List.of()), scene().clearance());
      armAlone = world;
    }
    return world;
  }

  private void place(List<ObstacleObservation> observations) throws RefusedException {
    for (int i = 0; i < observations.size(); i++) {
      PoseSlots.set(query.obstacle(i), observations.get(i));
    }
  }
}
