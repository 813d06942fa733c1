/** Adds quicker paths to a roadmap that has grown, and drops the needless ones. */
@NullMarked
package dev.cover.internal.builder.optimization;

import org.jspecify.annotations.NullMarked;
