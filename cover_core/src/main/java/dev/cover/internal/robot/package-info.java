/** The arm: its chain, limits and collision shapes, and how they are read. */
@NullMarked
package dev.cover.internal.robot;

import org.jspecify.annotations.NullMarked;
