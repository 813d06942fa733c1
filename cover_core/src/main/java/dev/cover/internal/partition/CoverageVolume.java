package dev.cover.internal.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The product of the leaves in the paper's Algorithm 2, measured as a volume: the fraction of all
 * arrangements in which the obstacles' signatures, taken together, leave a bit clear.
 *
 * <p>Obstacles are placed independently, so a pair of signatures weighs the product of their
 * weights. The obstacles are folded in one at a time and equal signatures are merged, so the cost
 * does not grow with the product of the leaves. When too many remain, similar ones are merged too.
 * Taking clear bits from a signature can only lower the result, and adding some can only raise it,
 * so merging towards one side keeps a bound.
 *
 * <p>Where merging would be needed, {@link DisjointProducts} mostly gives a closer lower bound.
 */
public final class CoverageVolume {
  /**
   * Tuning: the most pairs of signatures that one fold may form. More narrow the interval, and take
   * memory.
   */
  private static final long MAX_PAIRS = 2_000_000;

  /** Tuning: the same for the last fold, which stores nothing and so can afford more. */
  private static final long MAX_TESTS = 100_000_000;

  /**
   * Tuning: the upper bound is seldom far below what is attainable, so it gets this much less work.
   */
  private static final int UPPER_BOUND_WORK_DIVISOR = 8;

  /** Tuning: disjoint products whose last pass gained more than this may be beaten by folding. */
  private static final double UNSETTLED = 2e-3;

  /** Which way a result may err. */
  public enum Bound {
    LOWER,
    UPPER
  }

  private final Bound bound;
  private final int words;
  private final long[][] groups;

  private CoverageVolume(List<int[]> bitGroups, Bound bound) {
    this.bound = bound;
    int[] groupEnds = bitGroups.stream().mapToInt(group -> group.length).toArray();
    Arrays.parallelPrefix(groupEnds, Integer::sum);
    int bits = groupEnds[groupEnds.length - 1];
    words = Bits.none(bits).length;
    groups = new long[groupEnds.length][words];
    for (int bit = 0, group = 0; bit < bits; bit++) {
      group += bit == groupEnds[group] ? 1 : 0;
      Bits.add(groups[group], bit);
    }
  }

  /**
   * A bound on the fraction of arrangements that leave a bit of every group clear.
   *
   * @param obstacles for each, the fraction of its region that has each signature
   * @param groups bits, the most useful first
   */
  public static double clearFraction(
      List<SignatureHistogram> obstacles, List<int[]> groups, Bound bound) {
    if (groups.stream().anyMatch(group -> group.length == 0)) {
      return 0;
    }
    CoverageVolume coverageVolume = new CoverageVolume(groups, bound);
    int[] bits = groups.stream().flatMapToInt(Arrays::stream).toArray();
    List<SignatureHistogram> clear =
        obstacles.stream()
            .map(histogram -> coverageVolume.clearBits(histogram, bits))
            .sorted(Comparator.comparingInt(SignatureHistogram::size))
            .toList();
    double error =
        obstacles.stream().filter(histogram -> histogram.size() > 1).count()
            * 10
            * CutCell.VOLUME_ERROR;
    return Math.clamp(
        coverageVolume.measure(clear) + (bound == Bound.LOWER ? -error : error), 0, 1);
  }

  /** From here on a set bit means clear, and bits are numbered by their usefulness. */
  private SignatureHistogram clearBits(SignatureHistogram blocked, int[] bits) {
    SignatureHistogram clear = new SignatureHistogram(words);
    long[] signature = new long[words];
    for (int i = 0; i < blocked.size(); i++) {
      Arrays.fill(signature, 0);
      for (int k = 0; k < bits.length; k++) {
        signature[k >> 6] |= (~blocked.word(i, bits[k] >> 6) >>> bits[k] & 1) << k;
      }
      if (isAlive(signature)) {
        clear.add(signature, blocked.weight(i));
      }
    }
    return clear;
  }

  private double measure(List<SignatureHistogram> obstacles) {
    double products =
        obstacles.stream().mapToDouble(SignatureHistogram::size).reduce(1, (a, b) -> a * b);
    if (bound == Bound.UPPER || groups.length > 1 || products <= MAX_PAIRS) {
      return combine(obstacles);
    }
    DisjointProducts.Sum sum = DisjointProducts.clearFraction(obstacles);
    return sum.lastGain() < UNSETTLED ? sum.bound() : Math.max(sum.bound(), combine(obstacles));
  }

  private double combine(List<SignatureHistogram> obstacles) {
    SignatureHistogram together = new SignatureHistogram(words);
    together.add(everyBit(), 1);
    int count = obstacles.size();
    for (int o = 0; o < count; o++) {
      long pairs =
          (o + 1 < count ? MAX_PAIRS : MAX_TESTS)
              / (bound == Bound.UPPER ? UPPER_BOUND_WORK_DIVISOR : 1);
      List<SignatureHistogram> later = obstacles.subList(o, count);
      List<SignatureHistogram> others = new ArrayList<>(obstacles);
      others.remove(o);
      int own =
          (int) Math.max((long) Math.sqrt((double) pairs), pairs / Math.max(1, together.size()));
      SignatureHistogram next =
          SignatureMerger.of(obstacles.get(o), own, bound, () -> sample(others));
      together =
          SignatureMerger.of(
              together, (int) (pairs / Math.max(1, next.size())), bound, () -> sample(later));
      if (o + 1 == count) {
        return aliveFraction(together, next);
      }
      together = fold(together, next);
    }
    return 1;
  }

  /** What random poses of some obstacles leave clear. */
  private List<long[]> sample(List<SignatureHistogram> obstacles) {
    SplittableRandom random = new SplittableRandom(obstacles.size());
    List<long[]> clear = new ArrayList<>(Collections.nCopies(SignatureMerger.SAMPLES, everyBit()));
    for (SignatureHistogram histogram : obstacles) {
      double[] totals =
          IntStream.range(0, histogram.size()).mapToDouble(histogram::weight).toArray();
      for (int i = 1; i < totals.length; i++) {
        totals[i] += totals[i - 1];
      }
      for (int s = 0; s < clear.size() && totals.length > 0; s++) {
        int found = Arrays.binarySearch(totals, random.nextDouble() * totals[totals.length - 1]);
        int drawn = Math.min(totals.length - 1, found < 0 ? ~found : found);
        clear.set(s, Bits.common(clear.get(s), histogram.signature(drawn)));
      }
    }
    return clear;
  }

  private long[] everyBit() {
    return Arrays.stream(groups).reduce(new long[words], Bits::union);
  }

  private SignatureHistogram fold(SignatureHistogram first, SignatureHistogram second) {
    SignatureHistogram both = new SignatureHistogram(words);
    long[] signature = new long[words];
    for (int i = 0; i < first.size(); i++) {
      for (int k = 0; k < second.size(); k++) {
        for (int w = 0; w < words; w++) {
          signature[w] = first.word(i, w) & second.word(k, w);
        }
        if (isAlive(signature)) {
          both.add(signature, first.weight(i) * second.weight(k));
        }
      }
    }
    return both;
  }

  private double aliveFraction(SignatureHistogram first, SignatureHistogram second) {
    long[] signatures = second.flat();
    double fraction = 0;
    for (int i = 0; i < first.size(); i++) {
      long[] own = first.signature(i);
      double alive = 0;
      for (int k = 0; k < second.size(); k++) {
        alive += isAlive(own, signatures, k * words) ? second.weight(k) : 0;
      }
      fraction += first.weight(i) * alive;
    }
    return fraction;
  }

  private boolean isAlive(long[] signature) {
    return isAlive(signature, signature, 0);
  }

  /** Whether what two signatures share has a bit of every group. */
  private boolean isAlive(long[] first, long[] second, int offset) {
    for (long[] group : groups) {
      int w = 0;
      while (w < words && (first[w] & second[offset + w] & group[w]) == 0) {
        w++;
      }
      if (w == words) {
        return false;
      }
    }
    return true;
  }
}
