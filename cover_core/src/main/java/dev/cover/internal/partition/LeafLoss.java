package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.Comparator;

/**
 * Estimates how much coverage a leaf leaves undecided, and which boundary to refine first. For one
 * path set of the {@link QueryDistribution}, the loss is the fraction of the cell that its best bit
 * may leave free, less the fraction that its best bit proves free. Boundaries that face different
 * ways add up, so each facing is estimated separately.
 */
final class LeafLoss {
  private static final int NO_FACING = -1;

  /** A boundary's fractions of the cell. A path is open only where its start and goal are. */
  private record BoundaryFractions(int index, int bit, int facing, double open, double free) {}

  /** The fraction of all arrangements that is undecided. */
  final double loss;

  /** By boundary: the part of that which refining it might settle. */
  final double[] lossByBoundary;

  LeafLoss(
      RefinementNode leaf,
      SignatureLayout layout,
      QueryDistribution distribution,
      long[] satisfied) {
    BoundaryFractions[] boundaries = boundaryFractions(leaf, layout);
    lossByBoundary = new double[boundaries.length];
    sort(boundaries, LeafLoss::byOpenFraction);
    double total = 0;
    for (int from = 0, to = 0; from < boundaries.length; from = to) {
      while (to < boundaries.length && boundaries[to].facing == boundaries[from].facing) {
        to++;
      }
      total +=
          Math.max(
              0,
              lossOfGroup(
                  Arrays.copyOfRange(boundaries, from, to),
                  distribution,
                  satisfied,
                  leaf.cell.volume()));
    }
    loss = total;
  }

  private double lossOfGroup(
      BoundaryFractions[] group, QueryDistribution distribution, long[] satisfied, double volume) {
    double groupLoss = 0;
    long[] taken = satisfied.clone();
    for (BoundaryFractions fractions : group) {
      if (fractions.open == 0) {
        break;
      }
      double gain = volume * distribution.probabilityGain(fractions.bit, taken);
      distribution.markSatisfied(fractions.bit, taken);
      groupLoss += gain * fractions.open;
      lossByBoundary[fractions.index] = gain * (fractions.open - fractions.free);
    }
    sort(group, (a, b) -> Double.compare(b.free, a.free));
    taken = satisfied.clone();
    for (int i = 0; i < group.length && group[i].free > 0; i++) {
      groupLoss -= volume * distribution.probabilityGain(group[i].bit, taken) * group[i].free;
      distribution.markSatisfied(group[i].bit, taken);
    }
    return groupLoss;
  }

  /**
   * By insertion, since there are few. Given arrays of a type of our own, the library's sort is
   * compiled again and again, which took a sixth of the compiler's time in a build.
   */
  private static void sort(BoundaryFractions[] all, Comparator<BoundaryFractions> order) {
    for (int next = 1; next < all.length; next++) {
      BoundaryFractions one = all[next];
      int at = next;
      for (; at > 0 && order.compare(all[at - 1], one) > 0; at--) {
        all[at] = all[at - 1];
      }
      all[at] = one;
    }
  }

  private static int byOpenFraction(BoundaryFractions a, BoundaryFractions b) {
    if (a.facing != b.facing) {
      return Integer.compare(a.facing, b.facing);
    }
    return a.open != b.open ? Double.compare(b.open, a.open) : Double.compare(b.free, a.free);
  }

  private static BoundaryFractions[] boundaryFractions(
      RefinementNode leaf, SignatureLayout layout) {
    BoundaryFractions[] boundaries = new BoundaryFractions[leaf.boundaries.size()];
    // Starts and goals come last, and are needed first.
    int firstEnd = boundaries.length;
    for (int i = boundaries.length - 1; i >= 0; i--) {
      EnvelopeBoundary boundary = leaf.boundaries.get(i);
      CutPlane outer = boundary.mainCut(leaf.cell);
      int facing = outer == null ? NO_FACING : outer.facing(leaf.cell);
      double open = boundary.openFraction(leaf.cell);
      if (layout.isPath(boundary.bit())) {
        int[] ends = layout.ends().get(boundary.bit());
        for (int k = firstEnd; k < boundaries.length; k++) {
          if ((boundaries[k].bit == ends[0] || boundaries[k].bit == ends[1])
              && boundaries[k].open < open) {
            open = boundaries[k].open;
            facing = outer == null ? boundaries[k].facing : facing;
          }
        }
      } else {
        firstEnd = i;
      }
      boundaries[i] =
          new BoundaryFractions(
              i, boundary.bit(), facing, open, Math.min(open, boundary.freeFraction(leaf.cell)));
    }
    return boundaries;
  }
}
