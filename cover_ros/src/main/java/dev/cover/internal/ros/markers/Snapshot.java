package dev.cover.internal.ros.markers;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to draw. Nothing in it may change afterwards.
 *
 * @param lookup the task that is shown
 * @param poses each obstacle's snapped x, y, z and yaw, in the scene's order; null if it is absent,
 *     stale or unknown
 * @param start the number of the start that the arm is at, or -1 for any
 * @param path the number of the chosen path, or -1 for none
 * @param cycle the last that was planned, if the task picks and places
 */
public record Snapshot(
    Lookup lookup, List<double @Nullable []> poses, int start, int path, @Nullable Plan cycle) {}
