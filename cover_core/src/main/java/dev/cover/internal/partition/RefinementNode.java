package dev.cover.internal.partition;

import java.util.List;

/** A node of a tree that is being refined. One thread at a time works on a subtree. */
final class RefinementNode {
  final Cell cell;

  /** The bits that are proved free, or proved blocked, throughout the cell. */
  long[] free;

  long[] blocked;

  /** All the other bits, in rising order; none once the cell has been halved. */
  List<EnvelopeBoundary> boundaries;

  /** An estimate of the fraction of arrangements whose answer this leaf leaves undecided. */
  double loss = Double.POSITIVE_INFINITY;

  /** The low and the high half; none for a leaf. */
  List<RefinementNode> halves = List.of();

  RefinementNode(Cell cell, long[] free, long[] blocked, List<EnvelopeBoundary> boundaries) {
    this.cell = cell;
    this.free = free;
    this.blocked = blocked;
    this.boundaries = boundaries;
  }

  // The sets are shared with the parent and sibling, so they are copied on writing.

  void markFree(int bit) {
    free = free.clone();
    Bits.add(free, bit);
  }

  void markBlocked(int bit) {
    blocked = blocked.clone();
    Bits.add(blocked, bit);
  }

  /** Adds the leaves, low side first. */
  void collectLeaves(List<RefinementNode> leaves) {
    if (halves.isEmpty()) {
      leaves.add(this);
    }
    halves.forEach(half -> half.collectLeaves(leaves));
  }
}
