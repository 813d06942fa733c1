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

  /**
   * Proof: a cut counts as crossing a cell unless it misses by this fraction of its coefficients'
   * size. That is far more than rounding moves a point, or a cut's value, in doubles.
   */
  private static final double MARGIN = 1e-9;

  private final PoseTree tree;
  private final int shift;
  private final long[] cells;

  CoarseGrid(PoseTree tree) {
    this.tree = tree;
    int levels = Math.clamp(tree.splitDimensions().length, 1, MAX_LEVELS);
    shift = Long.SIZE - levels;
    cells = new long[1 << levels];
    int dimensions = tree.space().dimensions();
    double[] half = new double[dimensions];
    Arrays.fill(half, 0.5);
    fill(tree.nodes()[0], 0, 0, half.clone(), half);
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

  /**
   * Fills the cells in a box of the unit cube. A leaf that is larger than a cell is halved further,
   * since its cuts cross only a few of them.
   */
  private void fill(int node, int at, int depth, double[] centre, double[] half) {
    int below = Long.SIZE - shift - depth;
    boolean isLast = below == 0 || depth == tree.splitDimensions().length;
    if (node < 0 || isLast) {
      long summary = node < 0 ? summaryWithin(~node, centre, half) : summary(node);
      if (isLast || (int) summary == (int) (summary >>> Integer.SIZE)) {
        Arrays.fill(cells, at, at + (1 << below), summary);
        return;
      }
    }
    int d = tree.splitDimensions()[depth];
    double middle = centre[d];
    half[d] /= 2;
    for (int side = 0; side < 2; side++) {
      centre[d] = middle + (2 * side - 1) * half[d];
      int child = node < 0 ? node : tree.nodes()[node + side];
      fill(child, at + (side << (below - 1)), depth + 1, centre, half);
    }
    half[d] *= 2;
    centre[d] = middle;
  }

  private long summaryWithin(int leaf, double[] centre, double[] half) {
    long throughout = firstBits(tree.leafSignatures()[leaf]);
    long anywhere = throughout;
    for (int cut = tree.leafCuts()[leaf]; cut < tree.leafCuts()[leaf + 1]; cut++) {
      int first = cut * (centre.length + 1);
      double middle = tree.cuts()[first + centre.length];
      double spread = MARGIN * Math.abs(middle);
      for (int d = 0; d < centre.length; d++) {
        middle += tree.cuts()[first + d] * centre[d];
        spread += Math.abs(tree.cuts()[first + d]) * (half[d] + MARGIN);
      }
      long bits = firstBits(tree.cutSignatures()[cut]);
      throughout |= middle < -spread ? bits : 0;
      anywhere |= middle > spread ? 0 : bits;
    }
    return (anywhere << Integer.SIZE) | throughout;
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
