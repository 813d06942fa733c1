package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.List;

/** A finished leaf: a base signature, and cuts that add bits on their blocked sides. */
final class CutCell {
  /**
   * Proof: the parts' volumes must add up to the cell's this closely, or the whole cell is counted
   * on the safe side. {@link CoverageVolume} widens its bounds by ten times this for each obstacle.
   */
  static final double VOLUME_ERROR = 1e-10;

  /**
   * Tuning: cuts that differ by less than this fraction of their rise across the cell become one.
   * That saves a plane test, and loses the sliver between them.
   */
  private static final double ALIKE = 0.01;

  /**
   * Tuning: by dimensions, the fraction of a cell under which a part is not divided again. Smaller
   * parts narrow the coverage interval, and take longer to measure.
   */
  private static final double[] SMALLEST_PART = {0, 0, 0x1p-9, 0x1p-6, 0x1p-5};

  private record Part(long[] signature, double fraction) {}

  private final Cell cell;
  final long[] base;
  final List<CutPlane> cuts = new ArrayList<>();
  final List<long[]> signatures = new ArrayList<>();

  CutCell(Cell cell, long[] base) {
    this.cell = cell;
    this.base = base.clone();
  }

  /** Sets a bit wherever an outer cut does not prove it free, and perhaps a little beyond. */
  void addOuter(int bit, CutPlane cut) {
    if (!cut.freesAll(cell)
        && !Bits.has(base, bit)
        && (cut.blocksAll(cell) || !add(bit, cut, true))) {
      Bits.add(base, bit);
    }
  }

  /**
   * Sets a bit where an inner cut proves it blocked, or in nearly all of that, if there is room.
   */
  void addInner(int bit, CutPlane cut) {
    if (cut.blocksAll(cell)) {
      Bits.add(base, bit);
    } else if (!cut.freesAll(cell)) {
      add(bit, cut, false);
    }
  }

  /**
   * Makes the cuts {@linkplain CutPlane#whole whole}. They must be all outer ones, or all inner.
   *
   * @param allowance the fraction of the region that each may give up
   */
  void makeWhole(boolean outer, double allowance) {
    cuts.replaceAll(cut -> cut.whole(cell, outer ? -1 : 1, allowance / cell.volume()));
  }

  /**
   * Adds another's cuts and base, as far as there is room: for bits that are safe to leave clear.
   */
  void addInner(CutCell other) {
    Bits.addAll(base, other.base);
    for (int i = 0; i < other.cuts.size() && cuts.size() < PoseTree.MAX_CUTS_PER_LEAF; i++) {
      cuts.add(other.cuts.get(i));
      signatures.add(other.signatures.get(i).clone());
    }
  }

  /**
   * Adds the volume of each of its parts to a histogram.
   *
   * @param undecidedBlocks whether what is too small or too awkward to measure counts with the bits
   *     of the cuts that cross it, or without
   */
  void measure(SignatureHistogram volumes, boolean undecidedBlocks) {
    List<Part> parts = new ArrayList<>();
    if (!cuts.isEmpty()) {
      divide(Polytope.cube(cell.half.length), 0, new Part(base, 1), undecidedBlocks, parts);
    }
    if (Math.abs(parts.stream().mapToDouble(Part::fraction).sum() - 1) < VOLUME_ERROR) {
      parts.forEach(part -> volumes.add(part.signature, part.fraction * cell.volume()));
    } else {
      volumes.add(
          undecidedBlocks ? signatures.stream().reduce(base, Bits::union) : base, cell.volume());
    }
  }

  /**
   * Gives a bit a cut of its own, or one that is alike, moved to the safe side of both. Lowering an
   * outer cut by its greatest excess over the new one leaves it nowhere above either, so it frees
   * only what both freed. An inner cut is raised in the same way.
   */
  private boolean add(int bit, CutPlane cut, boolean outer) {
    int at = 0;
    while (at < cuts.size() && !isAlike(cuts.get(at), cut)) {
      at++;
    }
    if (at == PoseTree.MAX_CUTS_PER_LEAF) {
      return false;
    }
    if (at == cuts.size()) {
      cuts.add(cut);
      signatures.add(new long[base.length]);
    } else if (outer) {
      cuts.set(at, cuts.get(at).shifted(-Math.max(0, cuts.get(at).excessOver(cut, cell))));
    } else {
      cuts.set(at, cuts.get(at).shifted(Math.max(0, cut.excessOver(cuts.get(at), cell))));
    }
    Bits.add(signatures.get(at), bit);
    return true;
  }

  private boolean isAlike(CutPlane a, CutPlane b) {
    return Math.max(a.excessOver(b, cell), b.excessOver(a, cell)) < ALIKE * a.spread(cell);
  }

  private void divide(
      Polytope shape, int first, Part part, boolean undecidedBlocks, List<Part> parts) {
    long[] signature = part.signature;
    for (int next = first; next < cuts.size(); next++) {
      if (Bits.containsAll(signature, signatures.get(next))) {
        continue;
      }
      double[] plane = inCell(cuts.get(next));
      int side = shape.side(plane);
      if (side == 0 && part.fraction > SMALLEST_PART[cell.half.length]) {
        Polytope[] sides = shape.split(plane, next);
        long[] blocked = Bits.union(signature, signatures.get(next));
        divide(sides[0], next + 1, new Part(blocked, sides[0].fraction()), undecidedBlocks, parts);
        divide(
            sides[1], next + 1, new Part(signature, sides[1].fraction()), undecidedBlocks, parts);
        return;
      }
      if (side < 0 || (side == 0 && undecidedBlocks)) {
        signature = Bits.union(signature, signatures.get(next));
      }
    }
    parts.add(new Part(signature, part.fraction));
  }

  /** A cut's plane when the cell is the cube [-1, 1]^d. */
  private double[] inCell(CutPlane cut) {
    double[] plane = new double[5];
    for (int d = 0; d < cell.half.length; d++) {
      plane[d] = cut.coefficients()[d] * cell.half[d];
    }
    plane[4] = cut.middle(cell);
    return plane;
  }
}
