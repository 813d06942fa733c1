/**
 * Proves that a configuration, or every instant of a curve, keeps its clearances.
 *
 * <p>Nothing is sampled. {@link ArmShape} bounds the second derivative of each point of the arm
 * along a curve, which is called its <em>bend</em>. Over a span of the curve, a point then stays
 * within a <em>chord error</em> of the straight line between its two end positions ({@link
 * Margins}). So a convex part stays that near the hull of its two end poses, and one distance query
 * covers the whole span ({@link ContinuousPairCheck}). Halving a span quarters the error. Where a
 * limit on work ends the halving, the answer is "not free".
 *
 * <p>{@link CollisionChecker} does this for the whole arm in a {@link World}. {@link Deviation} and
 * {@link Leeway} say how far a real arm may be from a proved configuration.
 */
@NullMarked
package dev.cover.internal.collision;

import org.jspecify.annotations.NullMarked;
