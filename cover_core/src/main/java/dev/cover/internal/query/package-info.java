/**
 * The one way to ask. The command line, the node and the public API each make a {@link Lookup} of a
 * task, take a {@link Query} from it, fill in its {@link Question}, and get an {@link Answer}. A
 * {@link CycleQuery} hands the question to the planner of cycles.
 *
 * <p>A {@link PathQuery} is the paper's query: from the obstacles' poses to a stored path that is
 * proved free.
 *
 * <p>Each obstacle has a tree over its poses, and the tree gives every pose a <em>signature</em>:
 * one bit for each stored path, set if the obstacle may block that path from there. Obstacles do
 * not affect one another, so a path is free of all of them if its bit is clear in the OR of their
 * signatures. Paths are stored quickest first, so the answer is the lowest clear bit that the
 * question allows. No geometry is checked at this time, which is why the work has a bound.
 *
 * <p>A question takes these steps:
 *
 * <ol>
 *   <li>{@code ObstaclePoseSlot} checks each reported pose, and {@code Snapper} moves it into its
 *       region.
 *   <li>{@code CoarseGrid} settles most questions with one read for each obstacle.
 *   <li>{@code PackedTree} gives the exact signatures for the rest.
 *   <li>If no path is free, {@code FailureExplainer} says why, and {@code FallbackPlanner} may plan
 *       from scratch. Only this step allocates.
 * </ol>
 */
@NullMarked
package dev.cover.internal.query;

import org.jspecify.annotations.NullMarked;
