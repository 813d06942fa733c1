/**
 * Shapes, rigid transforms and distances. Lengths are metres and angles radians.
 *
 * <p>Every proof comes down to one question: are two convex sets further apart than some gap? A
 * {@link Convex} is known only by its support points, so a {@link Body} can stand for the hull of
 * two poses, or for a shape swept over a box, without building either. {@link Gjk} answers with a
 * lower and an upper bound that hold wherever it stops. The inner loops ({@link Kernels}) use
 * floats to choose among candidates, and their callers pay a margin for that.
 *
 * <p>{@code X_AB} is the pose of frame B in frame A, so {@code X_AC = X_AB.multiply(X_BC)}. W is
 * the robot's base, F a frame of its chain, T its tool and S a shape's own frame. In buffers a pose
 * is twelve doubles, the rows of [R | t].
 */
@NullMarked
package dev.cover.internal.geometry;

import org.jspecify.annotations.NullMarked;
