/**
 * One task's roadmap while it grows: its paths, and the graph that they form.
 *
 * <p>A {@link CandidatePath} is a timed path with an estimate of the arrangements that leave it
 * free, as one bit for each of the sample. Coverage and gain are then counts of bits, which {@link
 * PathLibrary} keeps. {@link RoadmapGraph} joins the paths' edges, so that a repair can start from
 * what is still valid.
 */
@NullMarked
package dev.cover.internal.builder.graph;

import org.jspecify.annotations.NullMarked;
