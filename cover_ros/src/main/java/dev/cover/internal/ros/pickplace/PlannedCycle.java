package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.ContactRules;
import dev.cover.internal.cycle.Cycle;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.TaskPlanner;
import java.util.List;

/**
 * A proved cycle, with what it was found for.
 *
 * @param start the name of the pose at which it begins; {@code goal} of that at which it ends
 * @param observations the obstacles, in the base frame and in the scene's order
 */
public record PlannedCycle(
    TaskPlanner task,
    ContactRules rules,
    Cycle cycle,
    String start,
    String goal,
    List<ObstacleObservation> observations) {}
