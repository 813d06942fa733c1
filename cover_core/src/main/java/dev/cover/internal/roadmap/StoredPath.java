package dev.cover.internal.roadmap;

import dev.cover.internal.motion.Trajectory;

/**
 * One path of the roadmap, and one row of the path-edge matrix.
 *
 * @param start its number among the task's starts
 * @param goal its number among the task's goals
 * @param edges the numbers of its edges, in order
 * @param trajectory at full speed; it lies on those edges
 */
public record StoredPath(int start, int goal, int[] edges, Trajectory trajectory) {}
