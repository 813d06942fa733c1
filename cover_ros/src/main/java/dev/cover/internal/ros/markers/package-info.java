/**
 * Draws the workcell, its regions and the roadmap for RViz, away from the threads that answer.
 *
 * <p>The node hands over a {@link Snapshot} and goes on. {@link MarkerPublisher} draws the newest
 * on a thread of its own, and drops any that it had no time for. {@link RegionMap} colours a region
 * from the roadmap's own tree, so the picture shows what a lookup would answer. A task that picks
 * and places has no such trees, so {@link FetchRegion} samples its lookup. Every message stands
 * alone and keeps under a size limit, for which detail is given up.
 */
@NullMarked
package dev.cover.internal.ros.markers;

import org.jspecify.annotations.NullMarked;
