package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Shrinks a tally of clear bits by merging similar signatures: into what they share for a lower
 * bound, and into all that they have for an upper one. Any merging keeps the bound; a sample of
 * what the other obstacles leave clear shows which merges loosen it least.
 */
final class Coarsening {
  static final int SAMPLES = 1024;

  /** What a bit is taken to be worth where the sample shows no use for it. */
  private static final double UNSEEN_GAIN = 1e-5;

  private static final long MAX_TESTS = 2_000_000_000;

  private final Tally tally;
  private final Volumes.Bound bound;

  /** For each bit, the sampled arrangements of the others that leave it clear. */
  private final long[][] clearIn;

  private final long[] served = Bits.none(SAMPLES);
  private final int[] order;

  /** For the run that is parted before each place in the order, what merging it would lose. */
  private final double[] losses;

  private Coarsening(Tally tally, Volumes.Bound bound, List<long[]> others) {
    this.tally = tally;
    this.bound = bound;
    clearIn = new long[tally.words * Long.SIZE][served.length];
    for (int sample = 0; sample < others.size(); sample++) {
      for (int bit : Bits.members(others.get(sample))) {
        Bits.add(clearIn[bit], sample);
      }
    }
    order = IntStream.range(0, tally.size()).toArray();
    losses = new double[order.length];
  }

  /** A tally of at most {@code most} signatures. Bits must be numbered the most useful first. */
  static Tally of(Tally tally, int most, Volumes.Bound bound, Supplier<List<long[]>> others) {
    return tally.size() <= most ? tally : new Coarsening(tally, bound, others.get()).keep(most);
  }

  private Tally keep(int most) {
    sort(0, order.length, 0);
    double[] ranked = losses.clone();
    Arrays.sort(ranked);
    double allowed = ranked[ranked.length - most];
    Tally merged = new Tally(tally.words);
    long[] signature = new long[tally.words];
    double weight = 0;
    for (int i = 0; i < order.length; i++) {
      signature =
          i == 0 || losses[i] > allowed
              ? tally.signature(order[i])
              : merge(signature, tally.signature(order[i]));
      weight += tally.weight(order[i]);
      if (i + 1 == order.length || losses[i + 1] > allowed) {
        merged.add(signature, weight);
        weight = 0;
      }
    }
    return (long) most * tally.size() > MAX_TESTS ? merged : reassign(merged);
  }

  /** Moves each signature to the best merged one that can stand for it, and merges them anew. */
  private Tally reassign(Tally merged) {
    int words = tally.words;
    boolean lower = bound == Volumes.Bound.LOWER;
    double[] gains =
        IntStream.range(0, merged.size()).mapToDouble(i -> gain(merged.signature(i))).toArray();
    // Complements turn "has all of" into "has none of", for either bound.
    long[] standIns =
        IntStream.range(0, merged.size())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> lower ? -gains[i] : gains[i]))
            .flatMapToLong(
                i -> Arrays.stream(merged.signature(i)).map(word -> lower ? word : ~word))
            .toArray();
    long[][] signatures = new long[merged.size()][];
    double[] weights = new double[merged.size()];
    for (int i = 0; i < tally.size(); i++) {
      long[] signature = tally.signature(i);
      int at = 0;
      for (int w = 0; w < words; ) {
        boolean fits = (standIns[at * words + w] & (lower ? ~signature[w] : signature[w])) == 0;
        w = fits ? w + 1 : 0;
        at += fits ? 0 : 1;
      }
      signatures[at] = signatures[at] == null ? signature : merge(signatures[at], signature);
      weights[at] += tally.weight(i);
    }
    Tally better = new Tally(words);
    IntStream.range(0, weights.length)
        .filter(i -> signatures[i] != null)
        .forEach(i -> better.add(signatures[i], weights[i]));
    return better;
  }

  /**
   * Some signatures merged, with their weight, their own total worth, and the loss from merging.
   */
  private record Run(long[] signature, double weight, double gain, double loss) {}

  /** Sorts a run of signatures that agree below some bit, as a trie would. */
  private Run sort(int from, int to, int agreed) {
    if (to - from == 1) {
      long[] signature = tally.signature(order[from]);
      double weight = tally.weight(order[from]);
      return new Run(signature, weight, weight * gain(signature), 0);
    }
    int bit = agreed;
    int middle = part(from, to, bit);
    while (middle == from || middle == to) {
      middle = part(from, to, ++bit);
    }
    Run first = sort(from, middle, bit + 1);
    Run second = sort(middle, to, bit + 1);
    long[] signature = merge(first.signature, second.signature);
    double weight = first.weight + second.weight;
    double gain = first.gain + second.gain;
    losses[middle] =
        Math.max(Math.abs(gain - weight * gain(signature)), Math.max(first.loss, second.loss));
    return new Run(signature, weight, gain, losses[middle]);
  }

  private int part(int from, int to, int bit) {
    int middle = from;
    for (int i = from; i < to; i++) {
      int index = order[i];
      if ((tally.word(index, bit >> 6) >>> bit & 1) != 0) {
        order[i] = order[middle];
        order[middle++] = index;
      }
    }
    return middle;
  }

  private long[] merge(long[] a, long[] b) {
    return bound == Volumes.Bound.LOWER ? Bits.common(a, b) : Bits.union(a, b);
  }

  /** About the chance that the others leave one of these bits clear. */
  private double gain(long[] signature) {
    Arrays.fill(served, 0);
    for (int w = 0; w < signature.length; w++) {
      for (long rest = signature[w]; rest != 0; rest &= rest - 1) {
        Bits.addAll(served, clearIn[w * Long.SIZE + Long.numberOfTrailingZeros(rest)]);
      }
    }
    return Bits.count(served) / (double) SAMPLES + UNSEEN_GAIN * Bits.count(signature);
  }
}
