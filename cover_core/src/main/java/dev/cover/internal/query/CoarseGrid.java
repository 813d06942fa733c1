package dev.cover.internal.query;

import dev.cover.internal.partition.PoseTree;
import java.util.Arrays;

/**
 * What an obstacle does to the 32 quickest paths, over whole cells of its tree's top levels.
 *
 * <p>Most poses are far from the border of the path that they leave free. For those, one read from
 * this grid, which is small enough to stay in the cache, settles what the whole descent would.
 */
final class CoarseGrid {
  private static final int MAX_LEVELS = 15;

  private final PoseTree tree;
  private final int shift;
  private final long[] cells;

  CoarseGrid(PoseTree tree) {
    this.tree = tree;
    int levels = Math.clamp(tree.splitDimensions().length, 1, MAX_LEVELS);
    shift = Long.SIZE - levels;
    cells = new long[1 << levels];
    fill(tree.nodes()[0], 0, levels);
  }

  /**
   * The low half has the bits that are set throughout the cell, and the high half those that are
   * set anywhere in it.
   *
   * @param key from {@link PackedTree#key}
   */
  long at(long key) {
    return cells[(int) (key >>> shift)];
  }

  private void fill(int node, int at, int levels) {
    if (node < 0 || levels == 0) {
      Arrays.fill(cells, at, at + (1 << levels), summary(node));
    } else {
      fill(tree.nodes()[node], at, levels - 1);
      fill(tree.nodes()[node + 1], at + (1 << (levels - 1)), levels - 1);
    }
  }

  private long summary(int node) {
    if (node >= 0) {
      long low = summary(tree.nodes()[node]);
      long high = summary(tree.nodes()[node + 1]);
      return (low & high) | ((low | high) & (-1L << Integer.SIZE));
    }
    long throughout = firstBits(tree.leafSignatures()[~node]);
    long anywhere = throughout;
    for (int cut = tree.leafCuts()[~node]; cut < tree.leafCuts()[~node + 1]; cut++) {
      anywhere |= firstBits(tree.cutSignatures()[cut]);
    }
    return (anywhere << Integer.SIZE) | throughout;
  }

  private long firstBits(int signature) {
    return Integer.toUnsignedLong((int) tree.signatures()[signature * tree.words()]);
  }
}
