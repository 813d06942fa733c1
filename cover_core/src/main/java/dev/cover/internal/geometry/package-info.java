/**
 * Shapes, rigid transforms and distances. Lengths are metres and angles radians.
 *
 * <p>{@code X_AB} is the pose of frame B in frame A, so {@code X_AC = X_AB.multiply(X_BC)}. W is
 * the robot's base, F a frame of its chain, T its tool and S a shape's own frame. In buffers a pose
 * is twelve doubles, the rows of [R | t].
 */
@NullMarked
package dev.cover.internal.geometry;

import org.jspecify.annotations.NullMarked;
