package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.List;
/**
 * Coverage as a volume: the share of the product of the regions in which the obstacles' signatures,
 * taken together, leave a bit clear. The obstacles are folded in one at a time and equal signatures
 * merged, so the cost does not grow with the product of the leaves. When too many remain, similar
 * ones are merged towards the side that keeps the result a bound.
 */
public final class Volumes {
  /** The most pairs of signatures that one fold may form, and that the last may test. */
  private static final long MOST_PAIRS = 3_000_000;

  private static final long MOST_TESTS = 300_000_000;

  /** Merging signatures risks less by this factor for each clear bit that they share. */
  private static final double SAFETY_PER_BIT = 0.7;

  /** Which way a result may err. */
  public enum Bound {
    LOWER,
    UPPER
  }

  private final Bound bound;
  private final int words;
  private final int[] groupEnds;
  private final long[][] groups;

  private Volumes(List<int[]> bitGroups, Bound bound) {
    this.bound = bound;
    groupEnds = bitGroups.stream().mapToInt(group -> group.length).toArray();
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
   * A bound on the share of arrangements that leave a bit of every group clear.
   *
   * @param obstacles for each, the share of its region that has each signature
   * @param groups bits, the most useful first
   */
  public static double clearShare(List<Tally> obstacles, List<int[]> groups, Bound bound) {
    if (groups.stream().anyMatch(group -> group.length == 0)) {
      return 0;
    }
    Volumes volumes = new Volumes(groups, bound);
    int[] bits = groups.stream().flatMapToInt(Arrays::stream).toArray();
    List<Tally> clear =
        obstacles.stream()
            .map(tally -> volumes.clearBits(tally, bits))
            .sorted(Comparator.comparingInt(Tally::size))
            .toList();
    double error = obstacles.stream().filter(tally -> tally.size() > 1).count() * 10 * CutCell.VOLUME_ERROR;
    return Math.clamp(volumes.combine(clear) + (bound == Bound.LOWER ? -error : error), 0, 1);
  }

  /** From here on a set bit means clear, and bits are numbered by their usefulness. */
  private Tally clearBits(Tally blocked, int[] bits) {
    Tally clear = new Tally(words);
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

  private double combine(List<Tally> obstacles) {
    Tally together = new Tally(words);
    together.add(Arrays.stream(groups).reduce(new long[words], Bits::union), 1);
    if (obstacles.isEmpty()) {
      return 1;
    }
    for (Tally next : obstacles.subList(0, obstacles.size() - 1)) {
      Tally coarse = coarsen(next, allowance(MOST_PAIRS, together));
      together = fold(coarsen(together, MOST_PAIRS / Math.max(1, coarse.size())), coarse);
    }
    Tally last = coarsen(obstacles.getLast(), allowance(MOST_TESTS, together));
    return aliveShare(coarsen(together, MOST_TESTS / Math.max(1, last.size())), last);
  }

  private static long allowance(long pairs, Tally other) {
    return Math.max((long) Math.sqrt((double) pairs) / 2, pairs / Math.max(1, other.size()));
  }

  private Tally fold(Tally first, Tally second) {
    Tally both = new Tally(words);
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

  private double aliveShare(Tally first, Tally second) {
    long[] signatures = second.flat();
    double share = 0;
    for (int i = 0; i < first.size(); i++) {
      long[] own = first.signature(i);
      double alive = 0;
      for (int k = 0; k < second.size(); k++) {
        alive += isAlive(own, signatures, k * words) ? second.weight(k) : 0;
      }
      share += first.weight(i) * alive;
    }
    return share;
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

  private Tally coarsen(Tally tally, long most) {
    Tally coarse = tally;
    for (double risk = 1e-13; coarse.size() > most; risk *= coarse.size() > 4 * most ? 16 : 2) {
      Tally merged = new Tally(words);
      merge(coarse, IntStream.range(0, coarse.size()).toArray(), 0, coarse.size(), risk, merged);
      coarse = merged;
    }
    return coarse;
  }

  /** Merges a run of signatures if that risks little, or else parts it on the first bit in dispute. */
  private void merge(Tally tally, int[] order, int from, int to, double risk, Tally merged) {
    long[] all = tally.signature(order[from]);
    long[] any = all.clone();
    double weight = 0;
    for (int i = from; i < to; i++) {
      weight += tally.weight(order[i]);
      for (int w = 0; w < words; w++) {
        all[w] &= tally.word(order[i], w);
        any[w] |= tally.word(order[i], w);
      }
    }
    int word = Arrays.mismatch(all, any);
    if (word < 0 || weight * StrictMath.pow(SAFETY_PER_BIT, Math.min(24, Bits.count(all))) < risk) {
      merged.add(bound == Bound.LOWER ? all : any, weight);
      return;
    }
    long bit = Long.lowestOneBit(all[word] ^ any[word]);
    int middle = from;
    for (int i = from; i < to; i++) {
      int index = order[i];
      if ((tally.word(index, word) & bit) != 0) {
        order[i] = order[middle];
        order[middle++] = index;
      }
    }
    merge(tally, order, from, middle, risk, merged);
    merge(tally, order, middle, to, risk, merged);
  }
}
