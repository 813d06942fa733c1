/**
 * What every stage of a build is given: its options, its deadline and a sample of arrangements.
 *
 * <p>The {@link ArrangementSample} is drawn once, from the seed. It stands in for the product of
 * the regions, which is too large to list, whenever the search asks what a path would gain.
 */
@NullMarked
package dev.cover.internal.builder.setup;

import org.jspecify.annotations.NullMarked;
