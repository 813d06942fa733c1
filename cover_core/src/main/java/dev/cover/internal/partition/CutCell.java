package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.List;

/** A finished leaf: a base signature, and cuts that add bits on their blocked sides. */
final class CutCell {
  /** The parts' volumes must add up to the cell's this closely, or they are not trusted. */
  static final double VOLUME_ERROR = 1e-10;

  /** Cuts that differ by less than this share of their rise across the cell become one. */
  private static final double ALIKE = 0.004;

  private final Cell cell;
  final long[] base;
  final List<Cut> cuts = new ArrayList<>();
  final List<long[]> signatures = new ArrayList<>();

  CutCell(Cell cell, long[] base) {
    this.cell = cell;
    this.base = base.clone();
  }

  /** Sets a bit wherever an outer cut does not prove it free, and perhaps a little beyond. */
  void addOuter(int bit, Cut cut) {
    if (cut.freesAll(cell) || Bits.has(base, bit)) {
      return;
    }
    for (int i = 0; i < cuts.size(); i++) {
      if (isAlike(cuts.get(i), cut)) {
        cuts.set(i, cuts.get(i).shifted(-Math.max(0, cuts.get(i).excessOver(cut, cell))));
        Bits.add(signatures.get(i), bit);
        return;
      }
    }
    if (!add(bit, cut)) {
      Bits.add(base, bit);
    }
  }

  /** Sets a bit where an inner cut proves it blocked, if there is room. It is never merged. */
  void addInner(int bit, Cut cut) {
    if (cut.blocksAll(cell)) {
      Bits.add(base, bit);
    } else if (!cut.freesAll(cell)) {
      add(bit, cut);
    }
  }

  /**
   * Adds another's cuts and base, as far as there is room: for bits that are safe to leave clear.
   */
  void addInner(CutCell other) {
    Bits.addAll(base, other.base);
    for (int i = 0; i < other.cuts.size() && cuts.size() < PoseTree.MAX_CUTS_PER_LEAF; i++) {
      cuts.add(other.cuts.get(i));
      signatures.add(other.signatures.get(i));
    }
  }

  /**
   * Adds the volume of each of its parts to a tally.
   *
   * @param doubtBlocks whether a cell that cannot be measured counts with every cut's bits, or none
   */
  void measure(Tally volumes, boolean doubtBlocks) {
    List<long[]> parts = new ArrayList<>();
    List<Double> shares = new ArrayList<>();
    if (!cuts.isEmpty()) {
      divide(Polytope.cube(cell.half.length), 0, base, parts, shares);
    }
    if (Math.abs(shares.stream().mapToDouble(Double::doubleValue).sum() - 1) < VOLUME_ERROR) {
      for (int i = 0; i < parts.size(); i++) {
        volumes.add(parts.get(i), shares.get(i) * cell.volume());
      }
    } else {
      volumes.add(
          doubtBlocks ? signatures.stream().reduce(base, Bits::union) : base, cell.volume());
    }
  }

  private boolean add(int bit, Cut cut) {
    if (cuts.size() == PoseTree.MAX_CUTS_PER_LEAF) {
      return false;
    }
    cuts.add(cut);
    signatures.add(new long[base.length]);
    Bits.add(signatures.getLast(), bit);
    return true;
  }

  private boolean isAlike(Cut a, Cut b) {
    return Math.max(a.excessOver(b, cell), b.excessOver(a, cell)) < ALIKE * a.spread(cell);
  }

  private void divide(
      Polytope part, int next, long[] signature, List<long[]> parts, List<Double> shares) {
    if (part.isEmpty()) {
      return;
    }
    if (next == cuts.size()) {
      parts.add(signature);
      shares.add(part.share());
      return;
    }
    if (Bits.containsAll(signature, signatures.get(next))) {
      divide(part, next + 1, signature, parts, shares);
      return;
    }
    double[] plane = new double[5];
    for (int d = 0; d < cell.half.length; d++) {
      plane[d] = cuts.get(next).coefficients()[d] * cell.half[d];
    }
    plane[4] = cuts.get(next).middle(cell);
    Polytope[] sides = part.split(plane, next);
    divide(sides[0], next + 1, Bits.union(signature, signatures.get(next)), parts, shares);
    divide(sides[1], next + 1, signature, parts, shares);
  }
}
