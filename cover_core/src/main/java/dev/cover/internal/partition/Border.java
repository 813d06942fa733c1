package dev.cover.internal.partition;

import org.jspecify.annotations.Nullable;
/**
 * What is known of one bit in a cell that its envelope may cross. A cell's halves inherit it, and
 * keep it for as long as it is good enough.
 *
 * @param pieces all that may come near the cell
 * @param outer the bit is proved free on this cut's free side
 * @param inner it is proved blocked on this cut's blocked side
 * @param depth that of the cell that it was worked out for
 */
record Border(int bit, Piece[] pieces, @Nullable Cut outer, @Nullable Cut inner, int depth) {

  /** Roughly the share of a cell that is proved free. */
  double freeShare(Cell cell) {
    return outer == null ? 0 : outer.freeShare(cell);
  }

  /** Roughly the share that is not proved blocked. */
  double openShare(Cell cell) {
    return inner == null ? 1 : inner.freeShare(cell);
  }
}
