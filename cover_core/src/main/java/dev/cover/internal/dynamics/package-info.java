/**
 * The forces on an arm at one instant. A rigid arm needs the torques {@code M(q) a + C(q, v) v +
 * g(q)}. Its controller supplies what it is told of in advance, and finds the rest by yielding:
 * each joint gives way like a spring until the error commands the missing torque. This package
 * works out the torques, and how far such a giving way moves the arm. {@code retiming} follows both
 * along a motion.
 *
 * <p>Gravity points down the base's z axis. These are predictions from a model, and no proof of
 * clearance rests on them.
 */
@NullMarked
package dev.cover.internal.dynamics;

import org.jspecify.annotations.NullMarked;
