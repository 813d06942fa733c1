/**
 * COVER's public API: load a {@link dev.cover.Roadmap}, and ask its {@link dev.cover.Planner}.
 * Lengths are metres, angles radians and times seconds; poses are in the robot's base frame. The
 * packages below {@code dev.cover.internal} may change in any release.
 */
@NullMarked
package dev.cover;

import org.jspecify.annotations.NullMarked;
