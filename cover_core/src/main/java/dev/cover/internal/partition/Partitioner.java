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

  /** Tuning: a smaller step overshoots the goal less, and visits the leaves more often. */
  private static final double THRESHOLD_STEP = 2;

  /**
   * Tuning: until the loss of a leaf is down to this, the tree is of no use, so nothing stops the
   * work.
   */
  private static final double USEFUL_THRESHOLD = 3e-5;

  /** Tuning: jobs in a round. More keep the threads evenly busy, and each makes its own buffers. */
  private static final int BATCHES = 64;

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
    long before = 0;
    for (double threshold = FIRST_THRESHOLD;
        threshold > LAST_THRESHOLD;
        threshold /= THRESHOLD_STEP) {
      TerminationCondition mayStop = threshold > USEFUL_THRESHOLD ? () -> false : stop;
      for (Partitioner tree : trees) {
        tree.round(threshold, mayStop);
      }
      long work = trees.stream().mapToLong(tree -> tree.work).sum();
      double loss = trees.stream().mapToDouble(Partitioner::loss).sum();
      // A round takes somewhat more than the one before.
      boolean spent = work + (work - before) > maxWork;
      if (threshold <= USEFUL_THRESHOLD && (loss <= goal || spent || stop.isExpired())) {
        return;
      }
      before = work;
    }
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
