package dev.cover.internal.partition;

import dev.cover.internal.motion.TerminationCondition;
import java.util.ArrayList;
import java.util.List;

/**
 * The paper's PartitionObstacleSpace, the first step of Algorithm 2: cuts one obstacle's poses by
 * the envelopes of a roadmap. It refines the tree in rounds, each time where the most coverage is
 * undecided, so it can stop after any round, or during one.
 */
public final class Partitioner {
  /**
   * Tuning: the loss, as a fraction of all arrangements, that one leaf may have after round one.
   */
  private static final double FIRST_THRESHOLD = 1e-2;

  /** Tuning: ends the rounds if neither the goal nor the limit on work has. */
  private static final double LAST_THRESHOLD = 1e-11;

  /** Tuning: the threshold's fall in each round until it is useful. */
  private static final double EARLY_STEP = 4;

  /**
   * Tuning: after that, a round that lowered it by less would not repay its visit to the leaves.
   */
  private static final double MIN_STEP = 1.5;

  /**
   * Tuning: a long step saves the cuts of the cells on the way, but is harder to aim, and leaves an
   * uneven tree if it is interrupted.
   */
  private static final double MAX_STEP = 16;

  /**
   * Tuning: the loss falls, and the work grows, about as this root of the threshold's fall. In
   * three dimensions it is the square root, and it is better to fall short.
   */
  private static final double ROOT = 1.8;

  /** Tuning: past this fraction of the limit on work, no further round is begun. */
  private static final double NEARLY_SPENT = 0.8;

  /**
   * Tuning: until the loss of a leaf is down to this, the tree is of no use, so nothing stops the
   * work.
   */
  private static final double USEFUL_THRESHOLD = 3e-5;

  /** Tuning: jobs in a round. More keep the threads evenly busy, and each makes its own buffers. */
  private static final int BATCHES = 64;

  /** Tuning: boundaries to work out for one box. Only a box that grazes an envelope needs more. */
  private static final int MAX_WORK_TO_DECIDE = 2000;

  private final ObstacleModel obstacle;
  private final SignatureLayout layout;
  private final QueryDistribution distribution;
  private final Workers workers;
  private final RefinementNode root;
  private List<RefinementNode> leaves;
  private double threshold = FIRST_THRESHOLD;
  private long work;

  public Partitioner(
      ObstacleModel obstacle,
      SignatureLayout layout,
      QueryDistribution distribution,
      Workers workers) {
    this.obstacle = obstacle;
    this.layout = layout;
    this.distribution = distribution;
    this.workers = workers;
    List<EnvelopeBoundary> boundaries = new ArrayList<>();
    for (List<SweptVolume> sweptVolumes : layout.sweptVolumes()) {
      boundaries.add(EnvelopeBoundary.of(boundaries.size(), sweptVolumes));
    }
    root =
        new RefinementNode(
            obstacle.region(), Bits.none(layout.bits()), Bits.none(layout.bits()), boundaries);
    leaves = List.of(root);
  }

  /**
   * Refines some trees in step, until their estimated loss is at most {@code goal}, or {@code
   * maxWork} boundaries have been worked out, or it is told to stop.
   */
  public static void refine(
      List<Partitioner> trees, double goal, long maxWork, TerminationCondition stop) {
    double threshold = FIRST_THRESHOLD;
    while (threshold > LAST_THRESHOLD) {
      TerminationCondition mayStop = threshold > USEFUL_THRESHOLD ? () -> false : stop;
      for (Partitioner tree : trees) {
        tree.round(threshold, mayStop);
      }
      long work = trees.stream().mapToLong(tree -> tree.work).sum();
      double loss = trees.stream().mapToDouble(Partitioner::loss).sum();
      double fall = StrictMath.pow(Math.min(loss / goal, maxWork / (work + 1.0)), ROOT);
      if (threshold > USEFUL_THRESHOLD) {
        threshold /= EARLY_STEP;
      } else if (loss <= goal || work > NEARLY_SPENT * maxWork || stop.isExpired()) {
        return;
      } else {
        // Equal steps, as few as may be.
        double steps = Math.ceil(StrictMath.log(fall) / StrictMath.log(MAX_STEP));
        threshold /= Math.max(MIN_STEP, StrictMath.pow(fall, 1 / steps));
      }
    }
  }

  /** After the rounds, refines the tree until it says whether a bit is free in a box, if it can. */
  public void decide(PoseBox box, int bit) {
    new LeafRefiner(obstacle, layout, distribution, () -> false)
        .decide(root, box, bit, MAX_WORK_TO_DECIDE);
  }

  public Partition finish() {
    return new TreeWriter(obstacle, layout, distribution, threshold).write(root, workers);
  }

  private double loss() {
    return leaves.stream().mapToDouble(leaf -> leaf.loss).sum();
  }

  private void round(double next, TerminationCondition stop) {
    threshold = next;
    List<RefinementNode> due = leaves.stream().filter(leaf -> leaf.loss > threshold / 4).toList();
    for (long done :
        workers.mapBatches(due, 1 + due.size() / BATCHES, batch -> refine(batch, stop))) {
      work += done;
    }
    leaves = new ArrayList<>();
    root.collectLeaves(leaves);
  }

  private long refine(List<RefinementNode> batch, TerminationCondition stop) {
    LeafRefiner refiner = new LeafRefiner(obstacle, layout, distribution, stop);
    batch.forEach(leaf -> refiner.refine(leaf, threshold));
    return refiner.work;
  }
}
