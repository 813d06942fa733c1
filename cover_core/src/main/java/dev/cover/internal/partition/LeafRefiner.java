package dev.cover.internal.partition;

import dev.cover.internal.motion.TerminationCondition;
import java.util.ArrayList;
import java.util.Arrays;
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

  /** Tuning: new cuts may be put off for so many halvings. Longer misjudges which leaves matter. */
  private static final int MAX_AGE = 3;

  private final ObstacleModel obstacle;
  private final SignatureLayout layout;
  private final QueryDistribution distribution;
  private final TerminationCondition stop;
  private final BoundaryRefiner refiner;
  private final @Nullable ConcaveBlocking concave;

  /** By the bit of a start or goal, the cuts that were made for the present leaf. */
  private final BoundaryRefiner.@Nullable Cuts[] endCuts;

  /** By the halvings since a cut was made, about the part of its error that a new one has. */
  private final double[] errorLeft = new double[MAX_AGE];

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
    endCuts = new BoundaryRefiner.Cuts[layout.bits()];
    double dimensions = Math.max(1, obstacle.space.dimensions());
    Arrays.setAll(errorLeft, age -> StrictMath.pow(4, -age / dimensions));
  }

  void refine(RefinementNode leaf, double threshold) {
    if (stop.isExpired()) {
      return;
    }
    refiner.envelope.setCell(leaf.cell);
    Arrays.fill(endCuts, null);
    long[] satisfied = distribution.satisfiedBy(leaf.free);
    boolean worked = true;
    while (worked) {
      settle(leaf, satisfied);
      LeafLoss leafLoss = new LeafLoss(leaf, layout, distribution, satisfied);
      leaf.loss = leafLoss.loss;
      worked =
          !isSureToBeHalved(leaf, leafLoss, threshold) && refineWorst(leaf, leafLoss, threshold);
    }
    if (leaf.loss <= threshold) {
      return;
    }
    if (!obstacle.canHalve(leaf.cell)) {
      leaf.loss = 0;
      return;
    }
    halve(leaf);
    leaf.halves.forEach(half -> refine(half, threshold));
  }

  /**
   * Halves the cells that touch a box until a bit is free throughout each, however little coverage
   * that gains. It gives up at the first where the bit is blocked.
   *
   * @param maxWork the count of {@link #work} at which to give up too
   * @return whether the bit is now free in all of the box that is in this node
   */
  boolean decide(RefinementNode node, PoseBox box, int bit, long maxWork) {
    if (!box.touches(node.cell) || Bits.has(node.free, bit)) {
      return true;
    }
    if (node.halves.isEmpty()) {
      refiner.envelope.setCell(node.cell);
      Arrays.fill(endCuts, null);
      for (int i = 0; i < node.boundaries.size(); i++) {
        EnvelopeBoundary boundary = node.boundaries.get(i);
        if (boundary.bit() == bit && boundary.depth() < node.cell.depth) {
          workOut(node, i);
        }
      }
      settle(node, distribution.satisfiedBy(node.free));
      if (Bits.has(node.free, bit)) {
        return true;
      }
      if (Bits.has(node.blocked, bit) || !obstacle.canHalve(node.cell) || work > maxWork) {
        return false;
      }
      halve(node);
      node.halves.forEach(half -> settle(half, distribution.satisfiedBy(half.free)));
    }
    return node.halves.stream().allMatch(half -> decide(half, box, bit, maxWork));
  }

  private void halve(RefinementNode leaf) {
    leaf.halves = List.of(half(leaf, 0), half(leaf, 1));
    leaf.boundaries = List.of();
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

  /** What a path may borrow in the present leaf. */
  private List<BoundaryRefiner.Cuts> cutsOfEnds(int bit) {
    List<BoundaryRefiner.Cuts> found = new ArrayList<>(2);
    for (int end = 0; layout.isPath(bit) && end < 2; end++) {
      BoundaryRefiner.Cuts cuts = endCuts[layout.ends().get(bit)[end]];
      if (cuts != null) {
        found.add(cuts);
      }
    }
    return found;
  }

  private boolean hasBlockedEnd(RefinementNode leaf, int bit) {
    return layout.isPath(bit)
        && (Bits.has(leaf.blocked, layout.ends().get(bit)[0])
            || Bits.has(leaf.blocked, layout.ends().get(bit)[1]));
  }

  /**
   * Whether the leaf would be over the threshold even with new cuts, so that they had better wait
   * for its halves. A cut errs by the square of the cell's size.
   */
  private boolean isSureToBeHalved(RefinementNode leaf, LeafLoss leafLoss, double threshold) {
    double left = 0;
    double stale = 0;
    for (int i = 0; i < leafLoss.lossByBoundary.length; i++) {
      EnvelopeBoundary boundary = leaf.boundaries.get(i);
      int age = leaf.cell.depth - boundary.depth();
      if (boundary.outer().isEmpty() || age >= MAX_AGE) {
        stale += leafLoss.lossByBoundary[i];
      } else {
        left += leafLoss.lossByBoundary[i] * errorLeft[age];
      }
    }
    return left > threshold
        && leaf.loss > threshold
        && stale < threshold * MIN_LOSS_TO_CUT
        && obstacle.canHalve(leaf.cell);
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
        workOut(leaf, i);
      }
    }
    return true;
  }

  /** Works out one of the present leaf's boundaries for its own cell. */
  private void workOut(RefinementNode leaf, int i) {
    EnvelopeBoundary boundary = leaf.boundaries.get(i);
    work++;
    EnvelopeBoundary fresh = refiner.refine(boundary, cutsOfEnds(boundary.bit()));
    if (concave != null && !layout.isPath(boundary.bit())) {
      fresh = concave.correct(boundary, fresh);
    }
    if (fresh == null) {
      leaf.markBlocked(boundary.bit());
    } else if (!layout.isPath(fresh.bit())) {
      endCuts[fresh.bit()] = refiner.lastCuts();
      leaf.boundaries.set(i, fresh);
    } else {
      // A path's blocked side needs no proof, so it is not worth refining for its own sake.
      boolean idle =
          fresh.openFraction(leaf.cell) - fresh.freeFraction(leaf.cell) > WIDE_UNCERTAINTY
              && refiner.undecidedSeemsBlocked(fresh);
      leaf.boundaries.set(i, idle ? fresh.seemingBlocked() : fresh);
    }
  }
}
