package dev.cover.internal.partition;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one obstacle's tree is asked, given where the others may be. Each <em>path set</em> is a set
 * of bits of which one must be free for an answer, with the chance that it arises. It steers
 * refinement only, so it need not be exact. Immutable.
 */
public final class QueryDistribution {
  /**
   * Tuning: words of path sets whose chances are taken one by one. In each later word the chances
   * are much alike, so their mean stands for them and the sets are only counted.
   */
  private static final int EXACT_WORDS = 2;

  /** For each bit, the path sets that it would meet. They are numbered from the likeliest. */
  private final long[][] satisfies;

  private final double[] probabilities;
  private final double[] meanByWord;

  /** The path sets are a histogram's signatures, over so many bits. */
  public QueryDistribution(SignatureHistogram pathSets, int bits) {
    List<Integer> order =
        IntStream.range(0, pathSets.size())
            .boxed()
            .sorted(Comparator.comparingDouble(pathSet -> -pathSets.weight(pathSet)))
            .toList();
    probabilities = order.stream().mapToDouble(pathSets::weight).toArray();
    meanByWord = new double[Math.ceilDiv(probabilities.length, Long.SIZE)];
    satisfies = new long[bits][meanByWord.length];
    for (int pathSet = 0; pathSet < probabilities.length; pathSet++) {
      int word = pathSet / Long.SIZE;
      meanByWord[word] +=
          probabilities[pathSet] / Math.min(Long.SIZE, probabilities.length - word * Long.SIZE);
      for (int bit : Bits.members(pathSets.signature(order.get(pathSet)))) {
        Bits.add(satisfies[bit], pathSet);
      }
    }
  }

  /** The path sets that some free bits meet. */
  long[] satisfiedBy(long[] free) {
    long[] satisfied = Bits.none(probabilities.length);
    for (int bit : Bits.members(free)) {
      markSatisfied(bit, satisfied);
    }
    return satisfied;
  }

  void markSatisfied(int bit, long[] satisfied) {
    Bits.addAll(satisfied, satisfies[bit]);
  }

  /** The chance of the path sets that a bit meets and that are not yet met. */
  double probabilityGain(int bit, long[] satisfied) {
    double gain = 0;
    long[] pathSets = satisfies[bit];
    for (int w = EXACT_WORDS; w < pathSets.length; w++) {
      gain += meanByWord[w] * Long.bitCount(pathSets[w] & ~satisfied[w]);
    }
    for (int w = 0; w < Math.min(EXACT_WORDS, pathSets.length); w++) {
      for (long rest = pathSets[w] & ~satisfied[w]; rest != 0; rest &= rest - 1) {
        gain += probabilities[w * Long.SIZE + Long.numberOfTrailingZeros(rest)];
      }
    }
    return gain;
  }
}
