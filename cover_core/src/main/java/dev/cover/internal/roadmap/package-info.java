/**
 * A finished roadmap's contents: what the builder makes, the store saves and the query reads.
 *
 * <p>A {@link StoredRoadmap} is a scene and a {@link TaskRoadmap} for each of its tasks. A {@link
 * CycleRoadmap} holds advice for picking and placing. A {@link PathRoadmap} holds the paths,
 * quickest first, a tree for each movable obstacle, and the {@link Coverage} proved of them. A
 * path's place in the list is its bit in every tree, so the first clear bit is the quickest free
 * path. {@link SnappedPose} and {@link Neighbourhood} extend the trees' proof to a report that lies
 * just outside its region.
 */
@NullMarked
package dev.cover.internal.roadmap;

import org.jspecify.annotations.NullMarked;
