/** Draws the cell, its regions and the roadmap for RViz, away from the threads that answer. */
@NullMarked
package dev.cover.internal.ros.markers;

import org.jspecify.annotations.NullMarked;
