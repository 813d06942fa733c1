package dev.cover.internal.builder.proof;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.CoverageVolume;
import dev.cover.internal.partition.CoverageVolume.Bound;
import dev.cover.internal.partition.Partition;
import dev.cover.internal.partition.SignatureBits;
import dev.cover.internal.partition.SignatureHistogram;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.roadmap.Coverage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Turns the volumes of finished trees into a task's coverage figures. */
final class CoverageProof {
  /** Tuning: enough for a sampled estimate within about 0.004. The proved bounds do not use it. */
  private static final int SAMPLES = 100_000;

  private final TaskContext context;
  private final List<CandidatePath> paths;
  private final List<Partition> partitions;
  private final List<SignatureHistogram> may;
  private final List<SignatureHistogram> must;
  private final SignatureBits layout;
  private final int bits;

  /** How far the measure of the trees' cubes may differ from that of the regions. */
  private final double skew;

  CoverageProof(TaskContext context, List<CandidatePath> paths, List<Partition> partitions) {
    this.context = context;
    this.paths = paths;
    this.partitions = partitions;
    layout = new SignatureBits(paths.size(), context.starts.size(), context.goals.size());
    bits = layout.count();
    may = partitions.stream().map(Partition::may).toList();
    must = partitions.stream().map(partition -> withPathsOfBlockedEnds(partition.must())).toList();
    skew = partitions.stream().mapToDouble(partition -> partition.tree().space().skew()).sum();
  }

  /** The coverage from any start, followed by that from each. */
  List<Coverage.Proved> anyStartThenEach(long seed, Workers workers) {
    int starts = context.starts.size();
    List<int[]> choices = new ArrayList<>();
    choices.add(IntStream.range(0, starts).toArray());
    IntStream.range(0, starts == 1 ? 0 : starts).forEach(start -> choices.add(new int[] {start}));
    List<int[]> pathBits = workers.map(choices.size(), i -> mostUsefulFirst(choices.get(i)));
    int[] goalBits = layout.goalBits().toArray();
    List<Double> bounds =
        workers.map(
            3 * choices.size(),
            job -> {
              List<int[]> own = List.of(pathBits.get(job / 3));
              int[] startBits = Arrays.stream(choices.get(job / 3)).map(layout::startBit).toArray();
              return switch (job % 3) {
                case 0 -> Math.max(0, CoverageVolume.clearFraction(may, own, Bound.LOWER) - skew);
                case 1 -> Math.min(1, CoverageVolume.clearFraction(must, own, Bound.UPPER) + skew);
                default ->
                    Math.min(
                        1,
                        CoverageVolume.clearFraction(
                                must, List.of(startBits, goalBits), Bound.UPPER)
                            + skew);
              };
            });
    SignatureHistogram sampled = sample(seed);
    List<Coverage.Proved> coverage = new ArrayList<>();
    for (int i = 0; i < choices.size(); i++) {
      double attainable = bounds.get(3 * i + 2);
      double upper = Math.min(bounds.get(3 * i + 1), attainable);
      coverage.add(
          new Coverage.Proved(
              bounds.get(3 * i), upper, attainable, estimate(sampled, pathBits.get(i))));
    }
    if (starts == 1) {
      coverage.add(coverage.getFirst());
    }
    return coverage;
  }

  private SignatureHistogram withPathsOfBlockedEnds(SignatureHistogram proved) {
    SignatureHistogram implied = new SignatureHistogram(Bits.none(bits).length);
    for (int i = 0; i < proved.size(); i++) {
      long[] signature = proved.signature(i);
      for (int r = 0; r < paths.size(); r++) {
        if (Bits.has(signature, layout.startBit(paths.get(r).start()))
            || Bits.has(signature, layout.goalBit(paths.get(r).goal()))) {
          Bits.add(signature, r);
        }
      }
      implied.add(signature, proved.weight(i));
    }
    return implied;
  }

  /** The paths from some starts, each the one that adds most to those before it. */
  private int[] mostUsefulFirst(int[] starts) {
    List<Integer> left =
        new ArrayList<>(
            IntStream.range(0, paths.size())
                .filter(r -> Arrays.binarySearch(starts, paths.get(r).start()) >= 0)
                .boxed()
                .toList());
    // The start of the sample is sample enough to put them in order.
    long[] covered = Bits.none(Math.min(1 << 14, context.sample.arrangements));
    int[] gains = new int[paths.size()];
    int[] order = new int[left.size()];
    for (int i = 0; i < order.length; i++) {
      left.forEach(r -> gains[r] = Bits.count(Bits.union(covered, paths.get(r).free())));
      int best = Collections.max(left, Comparator.comparingInt(r -> gains[r]));
      left.removeIf(r -> r == best);
      Bits.addAll(covered, paths.get(best).free());
      order[i] = best;
    }
    return order;
  }

  /** The composite signatures of uniform arrangements, with their counts. */
  private SignatureHistogram sample(long seed) {
    SplittableRandom random = new SplittableRandom(~seed);
    SignatureHistogram counts = new SignatureHistogram(Bits.none(bits).length);
    for (int i = 0; i < SAMPLES; i++) {
      long[] composite = Bits.none(bits);
      for (Partition partition : partitions) {
        double[] point = new double[partition.tree().space().dimensions()];
        Arrays.setAll(point, _ -> random.nextDouble());
        Bits.addAll(composite, partition.tree().signatureAt(point));
      }
      counts.add(composite, 1);
    }
    return counts;
  }

  /** The fraction that leaves one of some paths free, with Wilson's interval. */
  private Coverage.Estimate estimate(SignatureHistogram counts, int[] pathBits) {
    long[] wanted = Bits.none(bits);
    Arrays.stream(pathBits).forEach(bit -> Bits.add(wanted, bit));
    double hits =
        IntStream.range(0, counts.size())
            .filter(i -> !Bits.containsAll(counts.signature(i), wanted))
            .mapToDouble(counts::weight)
            .sum();
    return Coverage.Estimate.of(hits, SAMPLES);
  }
}
