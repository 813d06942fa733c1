/**
 * Finds, smooths and times one motion in joint space.
 *
 * <p>{@link RrtConnect} joins a start to a goal by straight lines, and {@link PathSimplifier} makes
 * them quicker. {@link BlendedPath} rounds their corners, so that the arm need not stop. Each of
 * these keeps a line or a curve only once it is proved free. {@code TimeParameterization} then
 * makes a {@link Trajectory} that lies exactly on those curves, and {@link LimitChecker} proves
 * that it keeps the joints' limits.
 */
@NullMarked
package dev.cover.internal.motion;

import org.jspecify.annotations.NullMarked;
