package dev.cover.internal.roadmap;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A question that a build is to cover, whatever its target.
 *
 * @param objects by their number in the scene, and null if absent
 * @param starts the numbers of the task's starts that are allowed; {@code goals} of its goals
 * @param grasps the names of those that are allowed, or none for all; {@code spots} likewise
 */
public record Demand(
    List<@Nullable SnappedPose> objects,
    List<Integer> starts,
    List<Integer> goals,
    Set<String> grasps,
    Set<String> spots) {}
