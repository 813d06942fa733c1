/**
 * The planners that the paper compares COVER with: alternative paths ({@link AppCover}) and
 * planning each query from scratch ({@link SingleQueryBaseline}).
 *
 * <p>They use the product's collision checker, so that a comparison shows the methods and not their
 * implementations. Only the benchmarks use them; {@code docs/paper.md} says where they depart from
 * the paper.
 */
@NullMarked
package dev.cover.internal.baseline;

import org.jspecify.annotations.NullMarked;
