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
  final double[] blame;

  Doubt(Branch leaf, Subjects subjects, Demand demand, long[] met) {
    View[] views = views(leaf, subjects);
    blame = new double[views.length];
    Arrays.sort(views, Doubt::byOpenShare);
    double total = 0;
    for (int from = 0, to = 0; from < views.length; from = to) {
      while (to < views.length && views[to].facing == views[from].facing) {
        to++;
      }
      total +=
          Math.max(0, judge(Arrays.copyOfRange(views, from, to), demand, met, leaf.cell.volume()));
    }
    loss = total;
  }

  private double judge(View[] group, Demand demand, long[] met, double volume) {
    double doubt = 0;
    long[] taken = met.clone();
    for (View view : group) {
      double worth = volume * demand.worth(view.bit, taken);
      demand.meet(view.bit, taken);
      doubt += worth * view.open;
      blame[view.index] = worth * (view.open - view.free);
    }
    Arrays.sort(group, (a, b) -> Double.compare(b.free, a.free));
    taken = met.clone();
    for (int i = 0; i < group.length && group[i].free > 0; i++) {
      doubt -= volume * demand.worth(group[i].bit, taken) * group[i].free;
      demand.meet(group[i].bit, taken);
    }
    return doubt;
  }

  private static int byOpenShare(View a, View b) {
    if (a.facing != b.facing) {
      return Integer.compare(a.facing, b.facing);
    }
    return a.open != b.open ? Double.compare(b.open, a.open) : Double.compare(b.free, a.free);
  }

  private static View[] views(Branch leaf, Subjects subjects) {
    View[] views = new View[leaf.borders.size()];
    // Starts and goals come last, and are needed first.
    int firstEnd = views.length;
    for (int i = views.length - 1; i >= 0; i--) {
      Border border = leaf.borders.get(i);
      Cut outer = border.mainCut(leaf.cell);
      int facing = outer == null ? NO_FACING : outer.facing(leaf.cell);
      double open = border.openShare(leaf.cell);
      if (subjects.isRoute(border.bit())) {
        int[] ends = subjects.ends().get(border.bit());
        for (int k = firstEnd; k < views.length; k++) {
          if ((views[k].bit == ends[0] || views[k].bit == ends[1]) && views[k].open < open) {
            open = views[k].open;
            facing = outer == null ? views[k].facing : facing;
          }
        }
      } else {
        firstEnd = i;
      }
      views[i] =
          new View(i, border.bit(), facing, open, Math.min(open, border.freeShare(leaf.cell)));
    }
    return views;
  }
}
