/**
 * Finds the configurations at which a task's paths start and end.
 *
 * <p>A tool pose has many solutions, and an obstacle that blocks one may miss another. {@link
 * ToolPoses} solves from many seeds, and keeps the few that together are free in the most sampled
 * arrangements. Only those are stored, so "blocked" and "attainable" speak of them alone.
 */
@NullMarked
package dev.cover.internal.builder.endpoints;

import org.jspecify.annotations.NullMarked;
