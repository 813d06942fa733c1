package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Works on leaves until each one's loss is under a threshold: it cuts the borders that matter, and
 * halves the cell if that is not enough. A leaf is sound at every step. One instance serves one
 * thread.
 */
final class Sharpener {
  /** A border is worked out again if it may settle this share of the threshold. */
  private static final double WORTH_CUTTING = 1.0 / 8;

  /** With more of a cell than this in doubt, some poses in it are tried. */
  private static final double WIDE_DOUBT = 0.2;

  private final ObstacleModel obstacle;
  private final Subjects subjects;
  private final Demand demand;
  private final BooleanSupplier stop;
  private final BorderCutter cutter;

  /** How many borders have been worked out. */
  long work;

  Sharpener(ObstacleModel obstacle, Subjects subjects, Demand demand, BooleanSupplier stop) {
    this.obstacle = obstacle;
    this.subjects = subjects;
    this.demand = demand;
    this.stop = stop;
    cutter = new BorderCutter(obstacle, 0);
  }

  void sharpen(Branch leaf, double threshold) {
    if (stop.getAsBoolean()) {
      return;
    }
    cutter.envelope.enter(leaf.cell);
    long[] met = demand.metBy(leaf.free);
    boolean worked = true;
    while (worked) {
      settle(leaf, met);
      Doubt doubt = new Doubt(leaf, subjects, demand, met);
      leaf.loss = doubt.loss;
      worked = reworkWorst(leaf, doubt, threshold);
    }
    if (leaf.loss <= threshold) {
      return;
    }
    if (!obstacle.canHalve(leaf.cell)) {
      leaf.loss = 0;
      return;
    }
    leaf.halves = List.of(half(leaf, 0), half(leaf, 1));
    leaf.borders = List.of();
    leaf.halves.forEach(half -> sharpen(half, threshold));
  }

  private Branch half(Branch parent, int side) {
    return new Branch(
        obstacle.half(parent.cell, side),
        parent.free,
        parent.blocked,
        new ArrayList<>(parent.borders));
  }

  /** Drops the borders that what is known already puts outside the cell. */
  private void settle(Branch leaf, long[] met) {
    for (int i = leaf.borders.size() - 1; i >= 0; i--) {
      Border border = leaf.borders.get(i);

      if (Bits.has(leaf.blocked, border.bit())) {
        leaf.borders.remove(i);
      } else if (border.freesAll(leaf.cell, 0)) {
        leaf.markFree(border.bit());
        demand.meet(border.bit(), met);
        leaf.borders.remove(i);
      } else if (border.blocksAll(leaf.cell) || hasBlockedEnd(leaf, border.bit())) {
        leaf.markBlocked(border.bit());
        leaf.borders.remove(i);
      }
    }
  }

  private boolean hasBlockedEnd(Branch leaf, int bit) {
    return subjects.isRoute(bit)
        && (Bits.has(leaf.blocked, subjects.ends().get(bit)[0])
            || Bits.has(leaf.blocked, subjects.ends().get(bit)[1]));
  }

  /** Works out the inherited borders that are most to blame; false if none is worth it. */
  private boolean reworkWorst(Branch leaf, Doubt doubt, double threshold) {
    double worst = 0;
    boolean ends = false;
    double least =
        doubt.loss > threshold ? threshold * WORTH_CUTTING / 8 : threshold * WORTH_CUTTING;
    for (int i = 0; i < doubt.blame.length; i++) {
      Border border = leaf.borders.get(i);
      if (border.depth() < leaf.cell.depth && doubt.blame[i] > least) {
        worst = Math.max(worst, doubt.blame[i]);
        ends |= !subjects.isRoute(border.bit());
      }
    }
    if (worst == 0 || doubt.loss < threshold * WORTH_CUTTING) {
      return false;
    }
    for (int i = 0; i < doubt.blame.length; i++) {
      Border border = leaf.borders.get(i);
      // Starts and goals go first, since each may settle many routes.
      boolean due = ends ? !subjects.isRoute(border.bit()) : doubt.blame[i] > worst / 8;
      if (due && border.depth() < leaf.cell.depth && doubt.blame[i] > least) {
        work++;
        Border fresh = cutter.rework(border);
        if (fresh == null) {
          leaf.markBlocked(border.bit());
        } else {
          // A route's blocked side needs no proof, so it is not worth sharpening for its own sake.
          boolean idle =
              subjects.isRoute(fresh.bit())
                  && fresh.openShare(leaf.cell) - fresh.freeShare(leaf.cell) > WIDE_DOUBT
                  && cutter.doubtSeemsBlocked(fresh);
          leaf.borders.set(i, idle ? fresh.seemingBlocked() : fresh);
        }
      }
    }
    return true;
  }
}
