package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.PlannedTrajectory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A course, with what it was found for.
 *
 * @param observations the obstacles, in the base frame and in the scene's order
 */
record Plan(
    MotionRequest request,
    List<ObstacleObservation> observations,
    PlannedTrajectory plannedTrajectory,
    long lookupNanos) {
  MotionResult result(ResultCode code, String message, MotionResult.@Nullable Run run) {
    return new MotionResult(code, message, plannedTrajectory, lookupNanos, run);
  }
}
