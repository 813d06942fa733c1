package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Turns a refined tree into the flat one that is stored, and measures exactly what is stored. */
final class TreeWriter {
  /**
   * Tuning: a cut that settles less than this fraction of the threshold is not worth a lookup's
   * time.
   */
  private static final double MIN_GAIN_TO_KEEP = 1.0 / 32;

  /**
   * Tuning: what a cut is still worth where another that faces the same way frees more. More keeps
   * more paths free, in a larger file.
   */
  private static final double SPARE_GAIN = 0.03;

  /** Tuning: leaves in one job. It is fixed so that volumes add up in one order on any threads. */
  private static final int BATCH = 512;

  /** Tuning: paths' inner cuts serve only the upper bound, so a few in each leaf will do. */
  private static final int MAX_INNER_CUTS = 4;

  private final ObstacleModel obstacle;
  private final SignatureLayout layout;
  private final QueryDistribution distribution;
  private final double threshold;
  private final int words;

  private record Batch(List<CutCell> cells, SignatureHistogram may, SignatureHistogram must) {}

  /** A path's boundary, with about the fraction of the cell that it proves free. */
  private record Opening(EnvelopeBoundary boundary, double free) {}

  private record Valued(int bit, CutPlane cut, double value) {}

  TreeWriter(
      ObstacleModel obstacle,
      SignatureLayout layout,
      QueryDistribution distribution,
      double threshold) {
    this.obstacle = obstacle;
    this.layout = layout;
    this.distribution = distribution;
    this.threshold = threshold;
    words = Bits.none(layout.bits()).length;
  }

  Partition write(RefinementNode root, Workers workers) {
    List<RefinementNode> leaves = new ArrayList<>();
    root.collectLeaves(leaves);
    List<CutCell> cells = new ArrayList<>();
    SignatureHistogram may = new SignatureHistogram(words);
    SignatureHistogram must = new SignatureHistogram(words);
    for (Batch batch : workers.mapBatches(leaves, BATCH, this::finish)) {
      cells.addAll(batch.cells);
      may.addAll(batch.may);
      must.addAll(batch.must);
    }
    return new Partition(flatten(root, cells), may, must);
  }

  private Batch finish(List<RefinementNode> leaves) {
    Batch batch =
        new Batch(new ArrayList<>(), new SignatureHistogram(words), new SignatureHistogram(words));
    for (RefinementNode leaf : leaves) {
      long[] satisfied = distribution.satisfiedBy(leaf.free);
      CutCell stored = pathsThatMayBeBlocked(leaf, satisfied);
      stored.makeWhole(/* outer= */ true, threshold);
      stored.measure(batch.may, true);
      CutCell proved = new CutCell(leaf.cell, provedBlocked(leaf));
      List<Valued> inner = innerCuts(leaf, satisfied);
      inner.stream().filter(v -> !layout.isPath(v.bit)).forEach(v -> proved.addInner(v.bit, v.cut));
      proved.makeWhole(/* outer= */ false, threshold);
      stored.addInner(proved);
      inner.stream()
          .filter(v -> layout.isPath(v.bit) && v.value > threshold * MIN_GAIN_TO_KEEP)
          .limit(MAX_INNER_CUTS)
          .forEach(v -> proved.addInner(v.bit, v.cut));
      proved.measure(batch.must, false);
      batch.cells.add(stored);
    }
    return batch;
  }

  /**
   * The step on which a leaf's safety rests. A path that is not proved free throughout the cell
   * either has its bit set in the base, or is given every one of its outer cuts.
   *
   * @param satisfied the {@link QueryDistribution}'s path sets that already have a free path here;
   *     they only decide which cuts are worth keeping
   */
  private CutCell pathsThatMayBeBlocked(RefinementNode leaf, long[] satisfied) {
    CutCell cell = new CutCell(leaf.cell, new long[words]);
    for (int bit : Bits.members(leaf.blocked)) {
      if (layout.isPath(bit)) {
        Bits.add(cell.base, bit);
      }
    }
    List<Opening> paths = new ArrayList<>();
    for (EnvelopeBoundary boundary : leaf.boundaries) {
      if (layout.isPath(boundary.bit())) {
        paths.add(new Opening(boundary, boundary.freeFraction(leaf.cell)));
      }
    }
    paths.sort(Comparator.comparingDouble(path -> -path.free));
    List<Valued> worthy = new ArrayList<>();
    Map<Integer, long[]> satisfiedByFacing = new HashMap<>();
    for (Opening path : paths) {
      EnvelopeBoundary boundary = path.boundary;
      if (path.free == 0) {
        Bits.add(cell.base, boundary.bit());
        continue;
      }
      CutPlane main = boundary.mainCut(leaf.cell);
      long[] taken =
          satisfiedByFacing.computeIfAbsent(
              main == null ? -1 : main.facing(leaf.cell), _ -> satisfied.clone());
      double gain =
          distribution.probabilityGain(boundary.bit(), taken)
              + SPARE_GAIN * distribution.probabilityGain(boundary.bit(), satisfied);
      double value = leaf.cell.volume() * path.free * gain;
      if (value > threshold * MIN_GAIN_TO_KEEP) {
        distribution.markSatisfied(boundary.bit(), taken);
        boundary.outer().forEach(cut -> worthy.add(new Valued(boundary.bit(), cut, value)));
      } else {
        Bits.add(cell.base, boundary.bit());
      }
    }
    worthy.sort(Comparator.comparingDouble(valued -> -valued.value));
    worthy.forEach(valued -> cell.addOuter(valued.bit, valued.cut));
    return cell;
  }

  /** A concave obstacle's hull stands for it along paths, and a hull proves nothing blocked. */
  private boolean isProof(int bit) {
    return obstacle.isExact() || !layout.isPath(bit);
  }

  private long[] provedBlocked(RefinementNode leaf) {
    if (obstacle.isExact()) {
      return leaf.blocked;
    }
    long[] proved = new long[words];
    Arrays.stream(Bits.members(leaf.blocked))
        .filter(this::isProof)
        .forEach(bit -> Bits.add(proved, bit));
    return proved;
  }

  /** The most telling first. */
  private List<Valued> innerCuts(RefinementNode leaf, long[] satisfied) {
    List<Valued> cuts = new ArrayList<>();
    for (EnvelopeBoundary boundary : leaf.boundaries) {
      if (boundary.inner().isEmpty() || !isProof(boundary.bit())) {
        continue;
      }
      double gain = distribution.probabilityGain(boundary.bit(), satisfied);
      for (CutPlane inner : boundary.inner()) {
        double blocked = leaf.cell.volume() * (1 - inner.freeFraction(leaf.cell));
        cuts.add(new Valued(boundary.bit(), inner, blocked * gain));
      }
    }
    cuts.sort(Comparator.comparingDouble(valued -> -valued.value));
    return cuts;
  }

  private PoseTree flatten(RefinementNode root, List<CutCell> cells) {
    int stride = obstacle.space.dimensions() + 1;
    int cutCount = cells.stream().mapToInt(cell -> cell.cuts.size()).sum();
    SignatureHistogram signatures = new SignatureHistogram(words);
    int[] leafSignatures = new int[cells.size()];
    int[] leafCuts = new int[cells.size() + 1];
    int[] cutSignatures = new int[cutCount];
    float[] cuts = new float[cutCount * stride];
    int next = 0;
    for (int leaf = 0; leaf < cells.size(); leaf++) {
      CutCell cell = cells.get(leaf);
      leafSignatures[leaf] = signatures.add(cell.base, 0);
      for (int i = 0; i < cell.cuts.size(); i++, next++) {
        System.arraycopy(cell.cuts.get(i).coefficients(), 0, cuts, next * stride, stride);
        cutSignatures[next] = signatures.add(cell.signatures.get(i), 0);
      }
      leafCuts[leaf + 1] = next;
    }
    Layout layout = new Layout(cells.size());
    layout.place(root, 0);
    int[] schedule = Arrays.copyOf(obstacle.splitDimensions, layout.depth);
    return new PoseTree(
        obstacle.space,
        schedule,
        layout.nodes,
        leafSignatures,
        leafCuts,
        cuts,
        cutSignatures,
        words,
        signatures.flat());
  }

  /** Numbers nodes depth first, and leaves as {@link RefinementNode#collectLeaves} orders them. */
  private static final class Layout {
    final int[] nodes;
    int depth;
    private int nextNode = 1;
    private int nextLeaf;

    Layout(int leaves) {
      nodes = new int[2 * leaves - 1];
    }

    void place(RefinementNode node, int at) {
      if (node.halves.isEmpty()) {
        nodes[at] = ~nextLeaf++;
        depth = Math.max(depth, node.cell.depth);
      } else {
        nodes[at] = nextNode;
        nextNode += 2;
        place(node.halves.get(0), nodes[at]);
        place(node.halves.get(1), nodes[at] + 1);
      }
    }
  }
}
