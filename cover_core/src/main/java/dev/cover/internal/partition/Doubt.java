package dev.cover.internal.partition;

import java.util.Arrays;

/**
 * Estimates how much of a leaf's answer is in doubt, and which border to sharpen first. A need's
 * doubt is the share of the cell that its best bit leaves open, less the share that its best bit
 * proves free. Borders that face different ways add up, so each facing is judged apart.
 */
final class Doubt {
  private static final int NO_FACING = -1;

  /** A border's shares of the cell. A route is open only where its start and goal are. */
  private record View(int index, int bit, int facing, double open, double free) {}

  /** The share of all arrangements that is in doubt. */
  final double loss;

  /** By border: the part of that which sharpening it might settle. */
  final double[] lossByBoundary;

  Doubt(Branch leaf, Subjects subjects, Demand demand, long[] satisfied) {
    View[] boundaries = boundaryFractions(leaf, subjects);
    lossByBoundary = new double[boundaries.length];
    Arrays.sort(boundaries, Doubt::byOpenFraction);
    double total = 0;
    for (int from = 0, to = 0; from < boundaries.length; from = to) {
      while (to < boundaries.length && boundaries[to].facing == boundaries[from].facing) {
        to++;
      }
      total +=
          Math.max(
              0,
              lossOfGroup(
                  Arrays.copyOfRange(boundaries, from, to), demand, satisfied, leaf.cell.volume()));
    }
    loss = total;
  }

  private double lossOfGroup(View[] group, Demand demand, long[] satisfied, double volume) {
    double groupLoss = 0;
    long[] taken = satisfied.clone();
    for (View fractions : group) {
      double gain = volume * demand.probabilityGain(fractions.bit, taken);
      demand.markSatisfied(fractions.bit, taken);
      groupLoss += gain * fractions.open;
      lossByBoundary[fractions.index] = gain * (fractions.open - fractions.free);
    }
    Arrays.sort(group, (a, b) -> Double.compare(b.free, a.free));
    taken = satisfied.clone();
    for (int i = 0; i < group.length && group[i].free > 0; i++) {
      groupLoss -= volume * demand.probabilityGain(group[i].bit, taken) * group[i].free;
      demand.markSatisfied(group[i].bit, taken);
    }
    return groupLoss;
  }

  private static int byOpenFraction(View a, View b) {
    if (a.facing != b.facing) {
      return Integer.compare(a.facing, b.facing);
    }
    return a.open != b.open ? Double.compare(b.open, a.open) : Double.compare(b.free, a.free);
  }

  private static View[] boundaryFractions(Branch leaf, Subjects subjects) {
    View[] boundaries = new View[leaf.boundaries.size()];
    // Starts and goals come last, and are needed first.
    int firstEnd = boundaries.length;
    for (int i = boundaries.length - 1; i >= 0; i--) {
      Border boundary = leaf.boundaries.get(i);
      Cut outer = boundary.mainCut(leaf.cell);
      int facing = outer == null ? NO_FACING : outer.facing(leaf.cell);
      double open = boundary.openFraction(leaf.cell);
      if (subjects.isPath(boundary.bit())) {
        int[] ends = subjects.ends().get(boundary.bit());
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
          new View(
              i, boundary.bit(), facing, open, Math.min(open, boundary.freeFraction(leaf.cell)));
    }
    return boundaries;
  }
}
