/**
 * Whole motions: a polyline from {@code motion} is shortened, blended and timed for the joints'
 * limits, and then slowed by {@code retiming} where the arm's mass needs it.
 */
@NullMarked
package dev.cover.internal.planning;

import org.jspecify.annotations.NullMarked;
