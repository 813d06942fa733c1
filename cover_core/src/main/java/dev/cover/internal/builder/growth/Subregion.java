package dev.cover.internal.builder.growth;

import java.util.List;

/**
 * A part of the arrangement space that the roadmap does not cover from one start.
 *
 * @param culprits obstacles that between them block every path, wherever the others are
 * @param members a sample of its arrangements
 */
record Subregion(int start, List<Integer> culprits, List<Integer> members) {}
