/** One task's roadmap while it grows: its paths, and the graph that they form. */
@NullMarked
package dev.cover.internal.builder.graph;

import org.jspecify.annotations.NullMarked;
