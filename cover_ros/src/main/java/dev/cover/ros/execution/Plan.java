package dev.cover.ros.execution;

import dev.cover.ros.outcome.ResultCode;
import dev.cover.ros.perception.ObstacleObservation;
import dev.cover.ros.planning.PlannedTrajectory;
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
