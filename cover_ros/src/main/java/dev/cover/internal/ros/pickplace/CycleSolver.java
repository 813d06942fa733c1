package dev.cover.internal.ros.pickplace;

import dev.cover.Status;
import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.LoadedRoadmap;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Looks up cycles. A lookup takes up to some milliseconds, so it has queries and a lock of its own,
 * and never keeps the watch over a moving arm waiting.
 */
final class CycleSolver {
  private final WorldStateMonitor world;
  private final Map<TaskPlanner, CycleQuery> queries = new HashMap<>();

  CycleSolver(WorldStateMonitor world) {
    this.world = world;
  }

  /**
   * The cycle, or the refusal.
   *
   * @param isForArm whether it must begin where the arm is. If not, it does so where it can
   */
  synchronized CycleResult solve(LoadedRoadmap roadmap, CycleRequest request, boolean isForArm) {
    try {
      TaskPlanner task = roadmap.cycleTask(request.task());
      List<ObstacleObservation> observations =
          world.arrangement(task.lookup(), request.arrangement());
      double[] q = isForArm ? world.joints(task.model()).q() : world.jointsIfKnown(task);
      queries.keySet().retainAll(roadmap.tasks());
      CycleQuery query = queries.computeIfAbsent(task, _ -> (CycleQuery) task.lookup().newQuery());
      long began = System.nanoTime();
      Answer answer = ask(query, request, observations, q);
      if (answer.status() == Status.NOT_AT_START && !isForArm) {
        answer = ask(query, request, observations, null);
      }
      long nanos = System.nanoTime() - began;
      Cycle cycle = query.cycle();
      PlannedCycle planned =
          cycle == null || answer.plan() == null
              ? null
              : new PlannedCycle(
                  task,
                  query.lookup().rules(),
                  cycle,
                  answer.plan().start(),
                  answer.plan().goal(),
                  observations);
      return new CycleResult(
          ResultCode.of(answer.status()), answer.message(), planned, nanos, null, false, 0);
    } catch (RefusedException refusal) {
      return CycleResult.of(refusal);
    }
  }

  private static Answer ask(
      CycleQuery query,
      CycleRequest request,
      List<ObstacleObservation> observations,
      double @Nullable [] q)
      throws RefusedException {
    TaskPlanner.pose(query, observations, q, request.goals());
    query.question().using(request.grasps(), request.spots());
    return query.ask();
  }
}
