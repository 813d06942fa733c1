package dev.cover.internal.query;

import dev.cover.internal.partition.PoseTree;
import java.util.Arrays;

/**
 * A {@link PoseTree} laid out for the cache. Immutable.
 *
 * <p>All nodes of one depth split the same dimension, so the whole way down is known beforehand: it
 * is the bits of the coordinates, interleaved into one key. Each table here takes several of those
 * bits at once, as many as its subtree can fill; the first table is a grid over the whole cube. A
 * leaf's cuts lie side by side, and a leaf without cuts is stored in its parent's table.
 */
final class PackedTree {
  private static final int STRIDE_BITS = 5;
  private static final int STRIDE_MASK = (1 << STRIDE_BITS) - 1;
  private static final int MAX_GRID_LEVELS = 16;
  private static final int MAX_TABLE_LEVELS = 6;
  private static final int ENTRIES_PER_NODE = 3;
  private static final int QUANTA = 1 << PoseTree.MAX_HALVINGS;

  private final int dimensions;
  private final int words;
  private final long[] signatures;

  /** For each dimension, the bits of the key that it supplies, and its bits that go unused. */
  private final long[] keyBits = new long[4];

  private final int[] unusedBits = new int[4];

  /**
   * An entry of zero or more is a table's offset above its number of levels. The complement of any
   * other is an offset above one bit: clear for {@link #signatures}, set for {@link #leaves}.
   */
  private final int[] tables;

  /** For each leaf: its base, its end, then each cut's coefficients and signature. */
  private final int[] leaves;

  private final int root;
  private final int maxSteps;
  private final int maxCuts;

  PackedTree(PoseTree tree) {
    dimensions = tree.space().dimensions();
    words = tree.words();
    signatures = tree.signatures();
    int[] schedule = tree.splitDimensions();
    for (int depth = 0; depth < schedule.length; depth++) {
      keyBits[schedule[depth]] |= Long.MIN_VALUE >>> depth;
    }
    for (int d = 0; d < keyBits.length; d++) {
      unusedBits[d] = PoseTree.MAX_HALVINGS - Long.bitCount(keyBits[d]);
    }
    Packer packer = new Packer(tree);
    root = packer.pack(tree.nodes()[0], 0);
    tables = Arrays.copyOf(packer.tables, packer.tablesEnd);
    leaves = packer.leaves;
    maxSteps = packer.maxSteps;
    maxCuts = packer.maxCuts;
  }

  /** The most table reads in one descent. */
  int maxSteps() {
    return maxSteps;
  }

  /** The most plane tests in one leaf. */
  int maxCuts() {
    return maxCuts;
  }

  /**
   * The way down to a point, from the highest bit.
   *
   * @param unit four numbers from 0 to 1, or a rounding error above; those past the tree's
   *     dimensions are zero
   */
  long key(double[] unit) {
    return keyPart(unit, 0) | keyPart(unit, 1) | keyPart(unit, 2) | keyPart(unit, 3);
  }

  /** Finds the leaf of a point, given as for {@link #key}. */
  int descend(double[] unit) {
    long key = key(unit);
    int entry = root;
    while (entry >= 0) {
      int levels = entry & STRIDE_MASK;
      entry = tables[(entry >>> STRIDE_BITS) + (int) (key >>> (Long.SIZE - levels))];
      key <<= levels;
    }
    return ~entry;
  }

  /** The first word of the signature at a point of a leaf, without a branch on any cut. */
  long firstWord(int leaf, double[] unit) {
    int at = leaf >>> 1;
    if ((leaf & 1) == 0) {
      return signatures[at];
    }
    long word = signatures[leaves[at]];
    int end = leaves[at + 1];
    for (int cut = at + 2; cut < end; cut += dimensions + 2) {
      long behind = Double.doubleToRawLongBits(side(cut, unit) + 0.0) >> 63; // -0.0 + 0.0 is 0.0
      word |= behind & signatures[leaves[cut + dimensions + 1]];
    }
    return word;
  }

  /** ORs the whole signature at a point of a leaf into {@code blocked}. */
  void addSignature(int leaf, double[] unit, long[] blocked) {
    int at = leaf >>> 1;
    if ((leaf & 1) == 0) {
      add(at, blocked);
      return;
    }
    add(leaves[at], blocked);
    int end = leaves[at + 1];
    for (int cut = at + 2; cut < end; cut += dimensions + 2) {
      if (side(cut, unit) < 0) {
        add(leaves[cut + dimensions + 1], blocked);
      }
    }
  }

  private void add(int signature, long[] blocked) {
    for (int w = 0; w < words; w++) {
      blocked[w] |= signatures[signature + w];
    }
  }

  private long keyPart(double[] unit, int d) {
    int quantum = Math.min((int) (unit[d] * QUANTA), QUANTA - 1);
    return Long.expand(quantum >>> unusedBits[d], keyBits[d]);
  }

  /** Unrolled by hand: setting up a loop costs more than its two to four rounds. */
  private double side(int cut, double[] unit) {
    double side = coefficient(cut + dimensions);
    if (dimensions > 0) {
      side += coefficient(cut) * unit[0];
    }
    if (dimensions > 1) {
      side += coefficient(cut + 1) * unit[1];
    }
    if (dimensions > 2) {
      side += coefficient(cut + 2) * unit[2];
    }
    if (dimensions > 3) {
      side += coefficient(cut + 3) * unit[3];
    }
    return side;
  }

  private double coefficient(int at) {
    return Float.intBitsToFloat(leaves[at]);
  }

  /**
   * Lays the tables and leaves out depth first, so that neighbours in space are neighbours here.
   */
  private static final class Packer {
    private final PoseTree tree;
    private final int[] nodes;
    private final int[] leafEntries;
    private final int[] leaves;
    private int[] tables;
    private int tablesEnd;
    private int leavesEnd;
    private int maxSteps;
    private int maxCuts;

    Packer(PoseTree tree) {
      this.tree = tree;
      nodes = tree.nodes();
      tables = new int[2 * nodes.length];
      leafEntries = new int[tree.leafSignatures().length];
      int cuts = tree.cutSignatures().length;
      leaves = new int[2 * Math.min(cuts, leafEntries.length) + tree.cuts().length + cuts];
    }

    int pack(int node, int steps) {
      if (node < 0) {
        maxSteps = Math.max(maxSteps, steps);
        if (leafEntries[~node] == 0) {
          leafEntries[~node] = ~packLeaf(~node);
        }
        return leafEntries[~node];
      }
      int levels = levelsBelow(node, steps == 0);
      int table = tablesEnd;
      tablesEnd += 1 << levels;
      if (tablesEnd > tables.length) {
        tables = Arrays.copyOf(tables, 2 * tablesEnd);
      }
      fill(node, table, levels, steps + 1);
      return table << STRIDE_BITS | levels;
    }

    private void fill(int node, int at, int levels, int steps) {
      if (node < 0 || levels == 0) {
        int entry = pack(node, steps);
        Arrays.fill(tables, at, at + (1 << levels), entry);
      } else {
        fill(nodes[node], at, levels - 1, steps);
        fill(nodes[node + 1], at + (1 << (levels - 1)), levels - 1, steps);
      }
    }

    /** As many levels as leave the table reasonably full; the grid may be emptier. */
    private int levelsBelow(int node, boolean grid) {
      if (grid) {
        int fitting = Integer.SIZE - Integer.numberOfLeadingZeros(nodes.length);
        return Math.min(Math.min(fitting, MAX_GRID_LEVELS), tree.splitDimensions().length);
      }
      int levels = 1;
      for (int ends = 2; levels < MAX_TABLE_LEVELS; levels++) {
        int deeper = countEnds(node, levels + 1);
        if (deeper == ends || deeper * ENTRIES_PER_NODE < 2 << levels) {
          break;
        }
        ends = deeper;
      }
      return levels;
    }

    private int countEnds(int node, int levels) {
      return node < 0 || levels == 0
          ? 1
          : countEnds(nodes[node], levels - 1) + countEnds(nodes[node + 1], levels - 1);
    }

    private int packLeaf(int leaf) {
      int base = tree.leafSignatures()[leaf] * tree.words();
      int first = tree.leafCuts()[leaf];
      int last = tree.leafCuts()[leaf + 1];
      if (first == last) {
        return base << 1;
      }
      maxCuts = Math.max(maxCuts, last - first);
      int coefficients = tree.space().dimensions() + 1;
      float[] cuts = tree.cuts();
      int at = leavesEnd;
      leavesEnd += 2;
      for (int cut = first; cut < last; cut++) {
        for (int c = 0; c < coefficients; c++) {
          leaves[leavesEnd++] = Float.floatToRawIntBits(cuts[cut * coefficients + c]);
        }
        leaves[leavesEnd++] = tree.cutSignatures()[cut] * tree.words();
      }
      leaves[at] = base;
      leaves[at + 1] = leavesEnd;
      return at << 1 | 1;
    }
  }
}
