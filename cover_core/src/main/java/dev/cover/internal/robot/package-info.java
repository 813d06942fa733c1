/**
 * The arm: its chain, limits and collision shapes.
 *
 * <p>A URDF's tree is reduced to one chain from the base to the tool, in which each {@link Axis}
 * turns about its own z or slides along it. That is a {@link Robot}. Every other link is rigid with
 * a frame of that chain once the fingers are set, so a task has an {@link Arm}: convex parts in
 * those frames, and the pairs of them that must be kept apart. Every proof is about this model.
 * {@link InverseKinematics} only proposes configurations, which are then checked like any other.
 */
@NullMarked
package dev.cover.internal.robot;

import org.jspecify.annotations.NullMarked;
