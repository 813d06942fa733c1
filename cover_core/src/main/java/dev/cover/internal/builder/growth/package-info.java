/**
 * The paper's Algorithm 1: adds paths for the arrangements that are not yet covered.
 *
 * <p>{@link CoverageLoop} is the loop. {@link UncoveredArrangements} groups the sampled
 * arrangements that block every path, {@link SubregionRepair} chooses placements that stand for one
 * group, and {@link CompositeProblem} plans around all of them at once. Every constant here is
 * tuning: it changes which paths are found and how soon, and never whether an answer is safe.
 */
@NullMarked
package dev.cover.internal.builder.growth;

import org.jspecify.annotations.NullMarked;
