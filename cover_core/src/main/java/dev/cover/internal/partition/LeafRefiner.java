package dev.cover.internal.partition;

import dev.cover.internal.motion.TerminationCondition;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works on leaves until each one's loss is under a threshold: it cuts the boundaries that matter,
 * and halves the cell if that is not enough. A leaf is sound at every step. One instance serves one
 * thread.
 */
final class LeafRefiner {
  /**
   * Tuning: a boundary is worked out again if it may settle this fraction of the threshold. Less
   * spends more on cuts before a cell is halved.
   */
  private static final double MIN_LOSS_TO_CUT = 1.0 / 8;

  /**
   * Tuning: with more of a cell than this undecided, some poses in it are tried, to see whether
   * refining could free any.
   */
  private static final double WIDE_UNCERTAINTY = 0.2;

  private final ObstacleModel obstacle;
  private final SignatureLayout layout;
  private final QueryDistribution distribution;
  private final TerminationCondition stop;
  private final BoundaryRefiner refiner;
  private final @Nullable ConcaveBlocking concave;

  /** How many boundaries have been worked out. */
  long work;

  LeafRefiner(
      ObstacleModel obstacle,
      SignatureLayout layout,
      QueryDistribution distribution,
      TerminationCondition stop) {
    this.obstacle = obstacle;
    this.layout = layout;
    this.distribution = distribution;
    this.stop = stop;
    refiner = new BoundaryRefiner(obstacle, 0);
    concave = obstacle.isExact() ? null : new ConcaveBlocking(refiner.envelope);
  }

  void refine(RefinementNode leaf, double threshold) {
    if (stop.isExpired()) {
      return;
    }
    refiner.envelope.setCell(leaf.cell);
    long[] satisfied = distribution.satisfiedBy(leaf.free);
    boolean worked = true;
    while (worked) {
      settle(leaf, satisfied);
      LeafLoss leafLoss = new LeafLoss(leaf, layout, distribution, satisfied);
      leaf.loss = leafLoss.loss;
      worked = refineWorst(leaf, leafLoss, threshold);
    }
    if (leaf.loss <= threshold) {
      return;
    }
    if (!obstacle.canHalve(leaf.cell)) {
      leaf.loss = 0;
      return;
    }
    leaf.halves = List.of(half(leaf, 0), half(leaf, 1));
    leaf.boundaries = List.of();
    leaf.halves.forEach(half -> refine(half, threshold));
  }

  private RefinementNode half(RefinementNode parent, int side) {
    return new RefinementNode(
        obstacle.half(parent.cell, side),
        parent.free,
        parent.blocked,
        new ArrayList<>(parent.boundaries));
  }

  /** Drops the boundaries that what is known already puts outside the cell. */
  private void settle(RefinementNode leaf, long[] satisfied) {
    for (int i = leaf.boundaries.size() - 1; i >= 0; i--) {
      EnvelopeBoundary boundary = leaf.boundaries.get(i);

      if (Bits.has(leaf.blocked, boundary.bit())) {
        leaf.boundaries.remove(i);
      } else if (boundary.freesAll(leaf.cell, 0)) {
        leaf.markFree(boundary.bit());
        distribution.markSatisfied(boundary.bit(), satisfied);
        leaf.boundaries.remove(i);
      } else if (boundary.blocksAll(leaf.cell) || hasBlockedEnd(leaf, boundary.bit())) {
        leaf.markBlocked(boundary.bit());
        leaf.boundaries.remove(i);
      }
    }
  }

  private boolean hasBlockedEnd(RefinementNode leaf, int bit) {
    return layout.isPath(bit)
        && (Bits.has(leaf.blocked, layout.ends().get(bit)[0])
            || Bits.has(leaf.blocked, layout.ends().get(bit)[1]));
  }

  /** Works out the inherited boundaries that are most to blame; false if none is worth it. */
  private boolean refineWorst(RefinementNode leaf, LeafLoss leafLoss, double threshold) {
    double worst = 0;
    boolean ends = false;
    double least =
        leafLoss.loss > threshold ? threshold * MIN_LOSS_TO_CUT / 8 : threshold * MIN_LOSS_TO_CUT;
    for (int i = 0; i < leafLoss.lossByBoundary.length; i++) {
      EnvelopeBoundary boundary = leaf.boundaries.get(i);
      if (boundary.depth() < leaf.cell.depth && leafLoss.lossByBoundary[i] > least) {
        worst = Math.max(worst, leafLoss.lossByBoundary[i]);
        ends |= !layout.isPath(boundary.bit());
      }
    }
    if (worst == 0 || leafLoss.loss < threshold * MIN_LOSS_TO_CUT) {
      return false;
    }
    for (int i = 0; i < leafLoss.lossByBoundary.length; i++) {
      EnvelopeBoundary boundary = leaf.boundaries.get(i);
      // Starts and goals go first, since each may settle many paths.
      boolean due = ends ? !layout.isPath(boundary.bit()) : leafLoss.lossByBoundary[i] > worst / 8;
      if (due && boundary.depth() < leaf.cell.depth && leafLoss.lossByBoundary[i] > least) {
        work++;
        EnvelopeBoundary fresh = refiner.refine(boundary);
        if (concave != null && !layout.isPath(boundary.bit())) {
          fresh = concave.correct(boundary, fresh);
        }
        if (fresh == null) {
          leaf.markBlocked(boundary.bit());
        } else {
          // A path's blocked side needs no proof, so it is not worth refining for its own sake.
          boolean idle =
              layout.isPath(fresh.bit())
                  && fresh.openFraction(leaf.cell) - fresh.freeFraction(leaf.cell)
                      > WIDE_UNCERTAINTY
                  && refiner.undecidedSeemsBlocked(fresh);
          leaf.boundaries.set(i, idle ? fresh.seemingBlocked() : fresh);
        }
      }
    }
    return true;
  }
}
