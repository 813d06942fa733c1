package dev.cover.internal.ros.planning;

import dev.cover.internal.cycle.Aim;
import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.query.FallbackPlanner;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.query.Question;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts the node's requests to one task's {@link Query}, which decides every answer. Thread-safe.
 */
public final class TaskPlanner {
  private final Lookup lookup;
  private final Query forward;
  private final Query reverse;
  private final List<String> jointNames;

  /**
   * What a lookup found.
   *
   * @param objects the poses that it was asked about; empty unless the request is to be executed
   * @param fallback the search that is to follow a refusal, if the request allows one
   */
  public record Found(
      Answer answer,
      List<@Nullable SnappedPose> objects,
      @Nullable FallbackPlanner fallback,
      long lookupNanos) {}

  /** Shares the lookup, which is immutable, and nothing else. */
  public TaskPlanner(Lookup lookup) {
    this.lookup = lookup;
    forward = lookup.newQuery();
    reverse = lookup.newReverseQuery();
    jointNames = lookup.scene().robot().jointNames();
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

  public Request.Kind kind() {
    return Request.Kind.of(task());
  }

  public boolean picksAndPlaces() {
    return task().picks();
  }

  /** The stored paths. A lookup returns one of these very objects, unless it is turned. */
  public List<Plan> storedPlans() {
    return forward.storedAnswers().stream()
        .map(answer -> Objects.requireNonNull(answer.plan()))
        .toList();
  }

  /**
   * Looks up a new plan. One that is only asked for begins where the arm is if it can, and
   * otherwise at any start.
   *
   * @param observations in the base frame and in the order of the scene's obstacles
   * @param q where the arm is, or null if that is not known
   */
  public synchronized Found lookUp(
      Request request, List<ObstacleObservation> observations, double @Nullable [] q)
      throws RefusedException {
    long began = System.nanoTime();
    Query query = request.mode() == Request.Mode.REVERSE ? reverse : forward;
    Question question = query.question();
    for (int i = 0; i < observations.size(); i++) {
      if (picksAndPlaces()) {
        PoseSlots.offer(question.obstacle(i), observations.get(i));
      } else {
        PoseSlots.set(question.obstacle(i), observations.get(i));
      }
    }
    boolean mustBeginHere = request.execute() || request.scratchTimeout() > 0;
    if (q == null || (!question.fromJoints(q) && !mustBeginHere)) {
      question.fromAnyStart();
    }
    question.toGoals(request.goals());
    question.using(request.grasps(), request.spots());
    query.solve();
    long nanos = System.nanoTime() - began;
    return new Found(
        query.answer(),
        request.execute() ? question.objects() : List.of(),
        request.scratchTimeout() > 0 ? query.fallback() : null,
        nanos);
  }

  /** Plans a pick and place, or a part of one, from a state. */
  public synchronized Answer planFrom(
      WorkcellState state,
      Aim aim,
      List<String> goals,
      List<String> grasps,
      List<String> spots,
      Map<Integer, String> barred) {
    return ((CycleQuery) forward).solve(state, aim, goals, grasps, spots, barred);
  }

  /** The grip that opens an empty hand where it is; null if that is not proved free. */
  public synchronized @Nullable Grip opening(WorkcellState state) {
    return ((CycleQuery) forward).opening(state).orElse(null);
  }

  /** An answer's plan, or its refusal. */
  public static Plan planOf(Answer answer) throws RefusedException {
    Plan plan = answer.plan();
    if (plan == null) {
      throw new RefusedException(ResultCode.of(answer.status()), answer.message());
    }
    return plan;
  }
}
