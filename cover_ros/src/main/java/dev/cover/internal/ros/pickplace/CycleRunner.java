package dev.cover.internal.ros.pickplace;

import dev.cover.internal.ros.execution.Arrangement;
import dev.cover.internal.ros.execution.Controller;
import dev.cover.internal.ros.execution.ExecutionManager;
import dev.cover.internal.ros.execution.MotionResult;
import dev.cover.internal.ros.execution.WorldStateMonitor;
import dev.cover.internal.ros.gripper.Gripper;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.Logger;
import org.jspecify.annotations.Nullable;

/** Takes every request about a pick and place, and remembers the last cycle. Thread-safe. */
public final class CycleRunner {
  private static final Logger LOG = LogManager.getLogger();

  /** What a cycle is run with. */
  public record Cell(WorldStateMonitor world, Controller controller, Gripper gripper) {}

  private final ExecutionManager manager;
  private final Cell cell;
  private final CycleSolver solver;

  /** The last cycle that began. Its contents are used under the manager's lock. */
  private volatile @Nullable CycleState last;

  public CycleRunner(ExecutionManager manager, Cell cell) {
    this.manager = manager;
    this.cell = cell;
    solver = new CycleSolver(cell.world());
  }

  /** Plans a cycle, and moves nothing. */
  public CycleResult plan(CycleRequest request) {
    CycleResult result;
    try {
      result = solver.solve(manager.roadmap(), request, false);
    } catch (RuntimeException fault) {
      result = CycleResult.of(ExecutionManager.internal(fault));
    }
    count(result);
    PlannedCycle planned = result.planned();
    if (planned != null) {
      show(planned, request, /* isRunning= */ false);
    }
    return result;
  }

  /** Starts, resumes or undoes a cycle. The client hears of the end, at once or later. */
  public void run(CycleRequest request, CycleCallback client) {
    try {
      manager.requireReady();
      cell.gripper().requireReachable();
      if (request.mode() != CycleRequest.Mode.START) {
        begin(requireLast(request), request, client, 0);
        return;
      }
      CycleResult found = solver.solve(manager.roadmap(), request, true);
      PlannedCycle planned = found.planned();
      if (planned == null) {
        refuse(found, client);
      } else {
        begin(new CycleState(planned), request, client, found.lookupNanos());
      }
    } catch (RefusedException refusal) {
      refuse(CycleResult.of(refusal), client);
    } catch (RuntimeException fault) {
      refuse(CycleResult.of(ExecutionManager.internal(fault)), client);
    }
  }

  private void begin(CycleState state, CycleRequest request, CycleCallback client, long lookupNanos)
      throws RefusedException {
    TaskPlanner task = state.planned.task();
    Arrangement arrangement =
        cell.world().follow(task.lookup(), request.arrangement(), request.received());
    boolean isForward = request.mode() != CycleRequest.Mode.PUT_BACK;
    manager.begin(
        task,
        () -> {
          if (request.mode() == CycleRequest.Mode.START) {
            // Before the last cycle is forgotten, since that may have left the object in the hand.
            cell.world().fingerError(task.model(), ResultCode.NOT_AT_START);
          }
          last = state;
          return new CycleExecution(state, isForward, arrangement, cell, client, lookupNanos);
        });
    show(state.planned, request, /* isRunning= */ true);
  }

  private void show(PlannedCycle planned, CycleRequest request, boolean isRunning) {
    List<ObstacleObservation> given =
        request.arrangement().isEmpty() ? List.of() : planned.observations();
    manager.focusOn(
        new ExecutionManager.Focus(planned.task(), given, -1, planned.cycle()), isRunning);
  }

  private CycleState requireLast(CycleRequest request) throws RefusedException {
    CycleState state = last;
    if (state == null || !manager.roadmap().tasks().contains(state.planned.task())) {
      throw RefusedException.of(
          ResultCode.INVALID, "%s needs an earlier cycle on this roadmap", request.mode());
    }
    String task = state.planned.task().name();
    if (!request.task().isEmpty() && !request.task().equals(task)) {
      throw RefusedException.of(
          ResultCode.INVALID, "the last cycle was of the task %s, not %s", task, request.task());
    }
    return state;
  }

  /** A refusal leaves the hand as it was, and says how that is. */
  private void refuse(CycleResult refusal, CycleCallback client) {
    LOG.warn("not moving ({}): {}", refusal.code().label(), refusal.message());
    count(refusal);
    CycleState state = last;
    boolean isHolding = state != null && state.isHolding();
    client.finished(
        new CycleResult(
            refusal.code(), refusal.message(), null, refusal.lookupNanos(), null, isHolding, 0));
  }

  private void count(CycleResult result) {
    manager
        .statistics()
        .count(new MotionResult(result.code(), result.message(), null, result.lookupNanos(), null));
  }
}
