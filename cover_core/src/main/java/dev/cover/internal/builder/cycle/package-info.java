/** Stores what the lookups of a pick-and-place task start from, and samples their coverage. */
@NullMarked
package dev.cover.internal.builder.cycle;

import org.jspecify.annotations.NullMarked;
