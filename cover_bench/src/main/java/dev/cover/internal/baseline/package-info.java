/** The planners that the paper compares COVER with. Only the benchmarks use them. */
@NullMarked
package dev.cover.internal.baseline;

import org.jspecify.annotations.NullMarked;
