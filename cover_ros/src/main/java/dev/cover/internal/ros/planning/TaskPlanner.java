package dev.cover.internal.ros.planning;

import dev.cover.internal.collision.World;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.FallbackPlanner;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.PathLookup;
import dev.cover.internal.query.PathQuery;
import dev.cover.internal.query.Query;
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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One task as the node sees it. The {@link Query} decides every answer; this class gives it the
 * node's observations, and turns its answers into trajectories and exceptions.
 */
public final class TaskPlanner {
  private final Lookup lookup;
  private final Query forward;
  private final Query reverse;
  private final ArmModel model;
  private final List<PlannedTrajectory> plannedTrajectories = new ArrayList<>();
  private @Nullable World armAlone;

  /** Shares the lookup, which is immutable, and nothing else. */
  public TaskPlanner(Lookup lookup) {
    this.lookup = lookup;
    reverse = lookup.newReverseQuery();
    // The way back of a pick and place refuses with the reason that it is no single motion.
    forward = lookup instanceof PathLookup ? lookup.newQuery() : reverse;
    TaskRoadmap taskRoadmap = lookup.taskRoadmap();
    model =
        new ArmModel(
            "the task " + taskRoadmap.task().name(),
            taskRoadmap.task().arm(),
            lookup.scene().clearance());
    for (Answer answer : forward.storedAnswers()) {
      plannedTrajectories.add(wrap(Objects.requireNonNull(answer.plan())));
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

  public boolean picksAndPlaces() {
    return task().pickAndPlace().isPresent();
  }

  public ArmModel model() {
    return model;
  }

  /** The stored paths. A lookup returns one of these very objects, unless it is turned. */
  public List<PlannedTrajectory> plannedTrajectories() {
    return Collections.unmodifiableList(plannedTrajectories);
  }

  /**
   * Sets a question and solves it by lookup. The query is reused by the next call.
   *
   * @param observations in the base frame and in the order of the scene's obstacles
   * @param q where the arm is, or null if the motion may begin anywhere that the task allows
   * @param isReverse whether it runs from a goal of the task to a start
   */
  public Query lookUp(
      List<ObstacleObservation> observations,
      double @Nullable [] q,
      List<String> goals,
      boolean isReverse)
      throws RefusedException {
    Query query = isReverse ? reverse : forward;
    pose(query, observations, q, goals);
    query.solve();
    return query;
  }

  /** Sets the question of {@link #lookUp} in any query of the task. */
  public static void pose(
      Query query,
      List<ObstacleObservation> observations,
      double @Nullable [] q,
      List<String> goals)
      throws RefusedException {
    for (int i = 0; i < observations.size(); i++) {
      PoseSlots.set(query.question().obstacle(i), observations.get(i));
    }
    if (q == null) {
      query.question().fromAnyStart();
    } else {
      query.question().fromJoints(q);
    }
    query.question().toGoals(goals);
  }

  /** The motion that {@link #lookUp} found, or its refusal. */
  public PlannedTrajectory found(Query query) throws RefusedException {
    Answer answer = query.answer();
    int path = answer.plan() == null ? -1 : answer.plan().path();
    return path >= 0 && answer.equals(forward.storedAnswers().get(path))
        ? plannedTrajectories.get(path)
        : require(answer);
  }

  /** A search from scratch for a question that has a {@link Query#fallback}. */
  public FallbackSearch fallback(Query query) {
    FallbackPlanner planner = ((PathQuery) query).fromScratch();
    return stop -> require(planner.plan(stop));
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

  private PlannedTrajectory require(Answer answer) throws RefusedException {
    if (answer.plan() == null) {
      throw new RefusedException(ResultCode.of(answer.status()), answer.message());
    }
    return wrap(answer.plan());
  }

  private PlannedTrajectory wrap(Plan plan) {
    return new PlannedTrajectory(
        this,
        plan.firstMove().trajectory(),
        plan.start(),
        plan.goal(),
        plan.path(),
        plan.path() >= 0);
  }
}
