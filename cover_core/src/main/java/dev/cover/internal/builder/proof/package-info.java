/**
 * Builds the trees that are stored, and proves what the paths cover: the paper's Algorithm 2, run
 * once on the finished paths.
 *
 * <p>{@link Certifier} gives each path its bit and has every obstacle's poses partitioned. {@link
 * CoverageProof} measures the product of those partitions twice. Counting all that is not proved
 * free as blocked gives the lower bound, and counting only what is proved blocked gives the upper
 * one. The sample serves only to say where refining is worth the work.
 */
@NullMarked
package dev.cover.internal.builder.proof;

import org.jspecify.annotations.NullMarked;
