package dev.cover.internal.builder;

import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.Partition;
import dev.cover.internal.partition.Tally;
import dev.cover.internal.partition.Volumes;
import dev.cover.internal.partition.Volumes.Bound;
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
  private static final int SAMPLES = 100_000;

  /** The normal quantile for 99 % confidence. */
  private static final double Z = 2.5758;

  private final Problem problem;
  private final List<Candidate> routes;
  private final List<Partition> partitions;
  private final List<Tally> may;
  private final List<Tally> must;
  private final int bits;

  /** How far the measure of the trees' cubes may differ from that of the regions. */
  private final double skew;

  CoverageProof(Problem problem, List<Candidate> routes, List<Partition> partitions) {
    this.problem = problem;
    this.routes = routes;
    this.partitions = partitions;
    bits = routes.size() + problem.ends().size();
    may = partitions.stream().map(Partition::may).toList();
    must = partitions.stream().map(partition -> withRoutesOfBlockedEnds(partition.must())).toList();
    skew = partitions.stream().mapToDouble(partition -> partition.tree().space().skew()).sum();
  }

  /** The coverage from any start, followed by that from each. */
  List<Coverage> anyStartThenEach(long seed, Workers workers) {
    int starts = problem.starts.size();
    List<int[]> choices = new ArrayList<>();
    choices.add(IntStream.range(0, starts).toArray());
    IntStream.range(0, starts == 1 ? 0 : starts).forEach(start -> choices.add(new int[] {start}));
    List<int[]> routeBits = workers.map(choices.size(), i -> mostUsefulFirst(choices.get(i)));
    int[] goalBits = IntStream.range(routes.size() + starts, bits).toArray();
    List<Double> bounds =
        workers.map(
            3 * choices.size(),
            job -> {
              List<int[]> own = List.of(routeBits.get(job / 3));
              int[] startBits =
                  Arrays.stream(choices.get(job / 3)).map(start -> routes.size() + start).toArray();
              return switch (job % 3) {
                case 0 -> Math.max(0, Volumes.clearShare(may, own, Bound.LOWER) - skew);
                case 1 -> Math.min(1, Volumes.clearShare(must, own, Bound.UPPER) + skew);
                default ->
                    Math.min(
                        1,
                        Volumes.clearShare(must, List.of(startBits, goalBits), Bound.UPPER) + skew);
              };
            });
    Tally sampled = sample(seed);
    List<Coverage> coverage = new ArrayList<>();
    for (int i = 0; i < choices.size(); i++) {
      double attainable = bounds.get(3 * i + 2);
      double upper = Math.min(bounds.get(3 * i + 1), attainable);
      coverage.add(
          new Coverage(bounds.get(3 * i), upper, attainable, estimate(sampled, routeBits.get(i))));
    }
    if (starts == 1) {
      coverage.add(coverage.getFirst());
    }
    return coverage;
  }

  private Tally withRoutesOfBlockedEnds(Tally proved) {
    Tally implied = new Tally(Bits.none(bits).length);
    for (int i = 0; i < proved.size(); i++) {
      long[] signature = proved.signature(i);
      for (int r = 0; r < routes.size(); r++) {
        if (Bits.has(signature, routes.size() + routes.get(r).start())
            || Bits.has(signature, routes.size() + problem.starts.size() + routes.get(r).goal())) {
          Bits.add(signature, r);
        }
      }
      implied.add(signature, proved.weight(i));
    }
    return implied;
  }

  /** The routes from some starts, each the one that adds most to those before it. */
  private int[] mostUsefulFirst(int[] starts) {
    List<Integer> left =
        new ArrayList<>(
            IntStream.range(0, routes.size())
                .filter(r -> Arrays.binarySearch(starts, routes.get(r).start()) >= 0)
                .boxed()
                .toList());
    // The start of the survey is sample enough to put them in order.
    long[] covered = Bits.none(Math.min(1 << 14, problem.survey.arrangements));
    int[] gains = new int[routes.size()];
    int[] order = new int[left.size()];
    for (int i = 0; i < order.length; i++) {
      left.forEach(r -> gains[r] = Bits.count(Bits.union(covered, routes.get(r).free())));
      int best = Collections.max(left, Comparator.comparingInt(r -> gains[r]));
      left.removeIf(r -> r == best);
      Bits.addAll(covered, routes.get(best).free());
      order[i] = best;
    }
    return order;
  }

  /** The composite signatures of uniform arrangements, with their counts. */
  private Tally sample(long seed) {
    SplittableRandom random = new SplittableRandom(~seed);
    Tally counts = new Tally(Bits.none(bits).length);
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

  /** The share that leaves one of some routes free, with Wilson's interval. */
  private Coverage.Estimate estimate(Tally counts, int[] routeBits) {
    long[] wanted = Bits.none(bits);
    Arrays.stream(routeBits).forEach(bit -> Bits.add(wanted, bit));
    double share =
        IntStream.range(0, counts.size())
                .filter(i -> !Bits.containsAll(counts.signature(i), wanted))
                .mapToDouble(counts::weight)
                .sum()
            / SAMPLES;
    double pull = Z * Z / SAMPLES;
    double middle = (share + pull / 2) / (1 + pull);
    double half = Math.sqrt(pull * share * (1 - share) + pull * pull / 4) / (1 + pull);
    return new Coverage.Estimate(
        share, Math.clamp(middle - half, 0, share), Math.clamp(middle + half, share, 1), SAMPLES);
  }
}
