/** Partitions an obstacle's poses by the motions that they block, and measures the parts. */
@NullMarked
package dev.cover.internal.partition;

import org.jspecify.annotations.NullMarked;
