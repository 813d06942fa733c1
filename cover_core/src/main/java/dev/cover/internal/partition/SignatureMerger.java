package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Shrinks a histogram of clear bits by merging similar signatures: into what they share for a lower
 * bound, and into all that they have for an upper one. Any merging keeps the bound; a sample of
 * what the other obstacles leave clear shows which merges loosen it least.
 */
final class SignatureMerger {
  /** Tuning: more arrangements of the other obstacles choose better merges, more slowly. */
  static final int SAMPLES = 1024;

  /**
   * Tuning: what a bit is taken to be worth where the sample shows no use for it. It is far below
   * one sample's worth, so it mostly breaks ties.
   */
  private static final double UNSEEN_GAIN = 1e-5;

  /** Tuning: past this much work, {@link #reassign} is skipped and the bound stays looser. */
  private static final long MAX_TESTS = 2_000_000_000;

  private final SignatureHistogram histogram;
  private final CoverageVolume.Bound bound;

  /** For each bit, the sampled arrangements of the others that leave it clear. */
  private final long[][] clearIn;

  private final long[] served = Bits.none(SAMPLES);
  private final int[] order;

  /** For the run that is parted before each place in the order, what merging it would lose. */
  private final double[] losses;

  private SignatureMerger(
      SignatureHistogram histogram, CoverageVolume.Bound bound, List<long[]> others) {
    this.histogram = histogram;
    this.bound = bound;
    clearIn = new long[histogram.words * Long.SIZE][served.length];
    for (int sample = 0; sample < others.size(); sample++) {
      for (int bit : Bits.members(others.get(sample))) {
        Bits.add(clearIn[bit], sample);
      }
    }
    order = IntStream.range(0, histogram.size()).toArray();
    losses = new double[order.length];
  }

  /**
   * A histogram of at most {@code most} signatures. Bits must be numbered the most useful first.
   */
  static SignatureHistogram of(
      SignatureHistogram histogram,
      int most,
      CoverageVolume.Bound bound,
      Supplier<List<long[]>> others) {
    return histogram.size() <= most
        ? histogram
        : new SignatureMerger(histogram, bound, others.get()).keep(most);
  }

  private SignatureHistogram keep(int most) {
    sort(0, order.length, 0);
    double[] ranked = losses.clone();
    Arrays.sort(ranked);
    double allowed = ranked[ranked.length - most];
    SignatureHistogram merged = new SignatureHistogram(histogram.words);
    long[] signature = new long[histogram.words];
    double weight = 0;
    for (int i = 0; i < order.length; i++) {
      signature =
          i == 0 || losses[i] > allowed
              ? histogram.signature(order[i])
              : merge(signature, histogram.signature(order[i]));
      weight += histogram.weight(order[i]);
      if (i + 1 == order.length || losses[i + 1] > allowed) {
        merged.add(signature, weight);
        weight = 0;
      }
    }
    return (long) most * histogram.size() > MAX_TESTS ? merged : reassign(merged);
  }

  /** Moves each signature to the best merged one that can stand for it, and merges them anew. */
  private SignatureHistogram reassign(SignatureHistogram merged) {
    int words = histogram.words;
    boolean lower = bound == CoverageVolume.Bound.LOWER;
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
    for (int i = 0; i < histogram.size(); i++) {
      long[] signature = histogram.signature(i);
      int at = 0;
      for (int w = 0; w < words; ) {
        boolean fits = (standIns[at * words + w] & (lower ? ~signature[w] : signature[w])) == 0;
        w = fits ? w + 1 : 0;
        at += fits ? 0 : 1;
      }
      signatures[at] = signatures[at] == null ? signature : merge(signatures[at], signature);
      weights[at] += histogram.weight(i);
    }
    SignatureHistogram better = new SignatureHistogram(words);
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
      long[] signature = histogram.signature(order[from]);
      double weight = histogram.weight(order[from]);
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
      if ((histogram.word(index, bit >> 6) >>> bit & 1) != 0) {
        order[i] = order[middle];
        order[middle++] = index;
      }
    }
    return middle;
  }

  private long[] merge(long[] a, long[] b) {
    return bound == CoverageVolume.Bound.LOWER ? Bits.common(a, b) : Bits.union(a, b);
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
