package dev.cover.internal.builder.proof;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.QueryDistribution;
import dev.cover.internal.partition.SignatureBits;
import dev.cover.internal.partition.SignatureHistogram;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Estimates, from the sample, what each obstacle's tree will be asked. */
final class QueryDistributionEstimator {
  /** Tuning: more arrangements reveal rarer path sets, and take longer to go through. */
  private static final int SAMPLES = 1 << 15;

  /** Tuning: more path sets steer refinement better, and slow the estimate at every leaf. */
  private static final int MAX_PATH_SETS = 1536;

  /**
   * Tuning: every path is asked for on its own with this chance, shared among them, since a request
   * may name its goal and the sample misses what is rare.
   */
  private static final double ANY_PATH = 8e-3;

  /** Tuning: the weight of getting the quickest path, beside that of getting one at all. */
  private static final double QUICKEST = 0.02;

  private final TaskContext context;
  private final List<CandidatePath> paths;
  private final SignatureBits layout;
  private final int bits;
  private final int samples;

  /** By sampled arrangement and obstacle, the bits that it blocks. */
  private final long[][][] blocked;

  QueryDistributionEstimator(TaskContext context, List<CandidatePath> paths) {
    this.context = context;
    this.paths = paths;
    List<long[][]> signatures =
        Stream.concat(paths.stream().map(CandidatePath::signatures), context.endSignatures.stream())
            .toList();
    layout = new SignatureBits(paths.size(), context.starts.size(), context.goals.size());
    bits = layout.count();
    samples = Math.min(SAMPLES, context.sample.arrangements);
    blocked = new long[samples][context.sample.obstacles()][Bits.none(bits).length];
    for (int bit = 0; bit < bits; bit++) {
      for (int obstacle = 0; obstacle < context.sample.obstacles(); obstacle++) {
        for (int sample = 0; sample < samples; sample++) {
          if (context.sample.blocks(signatures.get(bit), obstacle, sample)) {
            Bits.add(blocked[sample][obstacle], bit);
          }
        }
      }
    }
  }

  QueryDistribution of(int obstacle) {
    int starts = context.starts.size();
    SignatureHistogram pathSets = new SignatureHistogram(Bits.none(bits).length);
    long[] goals = set(layout.goalBits());
    double[] quickest = new double[paths.size()];
    for (int start = 0; start < starts; start++) {
      int from = start;
      long[] own = set(IntStream.range(0, paths.size()).filter(r -> paths.get(r).start() == from));
      long[] itself = set(IntStream.of(layout.startBit(start)));
      double chance = 1.0 / samples / starts;
      for (long[][] sample : blocked) {
        long[] others = Bits.none(bits);
        for (int other = 0; other < sample.length; other++) {
          if (other != obstacle) {
            Bits.addAll(others, sample[other]);
          }
        }
        if (!Bits.containsAll(others, itself) && !Bits.containsAll(others, goals)) {
          long[] open = Bits.minus(own, others);
          pathSets.add(open, chance);
          pathSets.add(Bits.minus(goals, others), chance);
          pathSets.add(itself, chance);
          Bits.removeAll(open, sample[obstacle]);
          Arrays.stream(Bits.members(open)).limit(1).forEach(first -> quickest[first] += chance);
        }
      }
    }
    SignatureHistogram few = thinned(pathSets);
    for (int path = 0; path < paths.size(); path++) {
      few.add(set(IntStream.of(path)), ANY_PATH / paths.size() + QUICKEST * quickest[path]);
    }
    return new QueryDistribution(few, bits);
  }

  /**
   * Keeps the path sets that matter most, and an even sample of the rest that stands for them all.
   */
  private SignatureHistogram thinned(SignatureHistogram pathSets) {
    // The fewer paths a set has, the more of the tree matters to it.
    double[] importances = new double[pathSets.size()];
    Arrays.setAll(
        importances,
        i ->
            pathSets.weight(i)
                / Math.powExact((long) Math.max(1, Bits.count(pathSets.signature(i))), 3));
    double least = 1e-12;
    while (expectedCount(importances, least) > MAX_PATH_SETS) {
      least *= 1.3;
    }
    SignatureHistogram few = new SignatureHistogram(Bits.none(bits).length);
    double owed = 0;
    for (int i = 0; i < pathSets.size(); i++) {
      double chance = Math.min(1, importances[i] / least);
      owed += chance;
      if (owed >= 1) {
        few.add(pathSets.signature(i), pathSets.weight(i) / chance);
        owed -= 1;
      }
    }
    return few;
  }

  private static double expectedCount(double[] importances, double least) {
    return Arrays.stream(importances).map(importance -> Math.min(1, importance / least)).sum();
  }

  private long[] set(IntStream members) {
    long[] set = Bits.none(bits);
    members.forEach(bit -> Bits.add(set, bit));
    return set;
  }
}
