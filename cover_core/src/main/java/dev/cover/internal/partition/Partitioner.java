package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.function.BooleanSupplier;
import java.util.List;
/**
 * The paper's PartitionObstacleSpace: cuts one obstacle's poses by the envelopes of a roadmap. It
 * sharpens the tree in rounds, each time where the most coverage is in doubt, so it can stop after
 * any round, or during one.
 */
public final class Partitioner {
  private static final double FIRST_THRESHOLD = 1e-2;
  private static final double LAST_THRESHOLD = 1e-11;
  private static final double THRESHOLD_STEP = 2.5;

  /** Until the loss of a leaf is down to this, the tree is of no use, so nothing stops the work. */
  private static final double USEFUL_THRESHOLD = 1e-4;

  private static final int BATCHES = 64;

  private final ObstacleModel obstacle;
  private final Subjects subjects;
  private final Demand demand;
  private final Workers workers;
  private final Branch root;
  private List<Branch> leaves;
  private double threshold = FIRST_THRESHOLD * THRESHOLD_STEP;
  private long work;

  public Partitioner(ObstacleModel obstacle, Subjects subjects, Demand demand, Workers workers) {
    this.obstacle = obstacle;
    this.subjects = subjects;
    this.demand = demand;
    this.workers = workers;
    List<Border> borders = new ArrayList<>();
    for (List<Sweep> sweeps : subjects.sweeps()) {
      Piece[] pieces = sweeps.stream().flatMap(sweep -> sweep.pieces().stream()).toArray(Piece[]::new);
      borders.add(new Border(borders.size(), pieces, null, null, -1));
    }
    root = new Branch(obstacle.region(), Bits.none(subjects.bits()), Bits.none(subjects.bits()), borders);
    leaves = List.of(root);
  }

  /**
   * Sharpens until the estimated loss is at most {@code goal}, or {@code mostWork} borders have been
   * worked out, or it is told to stop.
   */
  public void sharpen(double goal, long mostWork, BooleanSupplier stop) {
    while (threshold > USEFUL_THRESHOLD) {
      round(() -> false);
    }
    while (loss() > goal && work < mostWork && threshold > LAST_THRESHOLD && !stop.getAsBoolean()) {
      round(stop);
    }
    
    if (Boolean.getBoolean("trace")) System.err.println(obstacle.movable().name() + " leaves " + leaves.size() + " work " + work + " loss " + loss() + " thr " + threshold); // TRACE
  }

  public Partition finish() {
    return new TreeWriter(obstacle, subjects, demand, threshold).write(root, workers);
  }

  private double loss() {
    return leaves.stream().mapToDouble(leaf -> leaf.loss).sum();
  }

  private void round(BooleanSupplier stop) {
    threshold /= THRESHOLD_STEP;
    List<Branch> due = leaves.stream().filter(leaf -> leaf.loss > threshold / 2).toList();
    for (long done : workers.mapBatches(due, 1 + due.size() / BATCHES, batch -> sharpen(batch, stop))) {
      work += done;
    }
    leaves = new ArrayList<>();
    root.collectLeaves(leaves);
  }

  private long sharpen(List<Branch> batch, BooleanSupplier stop) {
    Sharpener sharpener = new Sharpener(obstacle, subjects, demand, stop);
    batch.forEach(leaf -> sharpener.sharpen(leaf, threshold));
    return sharpener.work;
  }
}
