/**
 * What the subcommands of {@code cover bench} have in common, and the two that are shipped.
 *
 * <p>A benchmark gives rows, which are printed as a table or as JSON. Users need {@link
 * SoundnessBench} and {@link StoppingBench} for their own roadmaps, so those are here. The rest are
 * in {@code cover_bench}, which keeps JMH and the baselines out of the shipped jar.
 */
@NullMarked
package dev.cover.internal.cli.bench;

import org.jspecify.annotations.NullMarked;
