package dev.cover.internal.partition;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one bit in a cell that its envelope may cross. A cell's halves inherit it, and
 * keep it for as long as it is good enough.
 *
 * @param segments all that may come near the cell
 * @param outer if there are any, the bit is proved free where all of these are
 * @param inner it is proved blocked wherever one of these is
 * @param depth that of the cell that it was worked out for
 * @param seemsBlocked a hint that what is not proved free is in truth nearly all blocked
 */
record EnvelopeBoundary(
    int bit,
    SweptSegment[] segments,
    List<CutPlane> outer,
    List<CutPlane> inner,
    int depth,
    boolean seemsBlocked) {

  /**
   * Tuning: the weight left to a sliver whose trial poses all blocked. Above zero, it is still
   * refined in the end, in case the trials misled.
   */
  private static final double RESIDUAL_UNCERTAINTY = 0.12;

  /** All of some edges, before anything is known. */
  static EnvelopeBoundary of(int bit, List<SweptVolume> edges) {
    SweptSegment[] segments =
        edges.stream().flatMap(edge -> edge.segments().stream()).toArray(SweptSegment[]::new);
    return new EnvelopeBoundary(bit, segments, List.of(), List.of(), -1, false);
  }

  /** Whether a cell is proved free, with {@code slack} metres to spare. */
  boolean freesAll(Cell cell, double slack) {
    if (segments.length == 0) {
      return true;
    }
    for (CutPlane cut : outer) {
      if (!(cut.middle(cell) - slack > cut.spread(cell))) {
        return false;
      }
    }
    return !outer.isEmpty();
  }

  boolean blocksAll(Cell cell) {
    for (CutPlane cut : inner) {
      if (cut.blocksAll(cell)) {
        return true;
      }
    }
    return false;
  }

  /** Roughly the fraction of a cell that is proved free. */
  double freeFraction(Cell cell) {
    return outer.isEmpty() ? 0 : CutPlane.freeFraction(outer, cell);
  }

  /** Roughly the fraction that may be free. */
  double openFraction(Cell cell) {
    double open = CutPlane.freeFraction(inner, cell);
    return seemsBlocked
        ? RESIDUAL_UNCERTAINTY * open + (1 - RESIDUAL_UNCERTAINTY) * freeFraction(cell)
        : open;
  }

  /** With the segments that remain in a smaller cell, and no new cuts. */
  EnvelopeBoundary narrowed(SweptSegment[] remaining, Cell cell) {
    return new EnvelopeBoundary(bit, remaining, outer, inner, cell.depth, seemsBlocked);
  }

  EnvelopeBoundary seemingBlocked() {
    return new EnvelopeBoundary(bit, segments, outer, inner, depth, true);
  }

  /** The outer cut that blocks most of a cell. */
  @Nullable CutPlane mainCut(Cell cell) {
    if (outer.size() == 1) {
      return outer.getFirst();
    }
    CutPlane main = null;
    double least = Double.POSITIVE_INFINITY;
    for (CutPlane cut : outer) {
      double free = cut.freeFraction(cell);
      if (main == null || free < least) {
        main = cut;
        least = free;
      }
    }
    return main;
  }
}
