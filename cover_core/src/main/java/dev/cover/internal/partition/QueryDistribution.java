package dev.cover.internal.partition;

/**
 * What one obstacle's tree is asked, given where the others may be. Each <em>path set</em> is a set
 * of bits of which one must be free for an answer, with the chance that it arises. It steers
 * refinement only, so it need not be exact. Immutable.
 */
public final class QueryDistribution {
  /** For each bit, the path sets that it would meet. */
  private final long[][] satisfies;

  private final double[] probabilities;

  /** The path sets are a histogram's signatures, over so many bits. */
  public QueryDistribution(SignatureHistogram pathSets, int bits) {
    probabilities = new double[pathSets.size()];
    satisfies = new long[bits][Math.ceilDiv(pathSets.size(), Long.SIZE)];
    for (int pathSet = 0; pathSet < probabilities.length; pathSet++) {
      probabilities[pathSet] = pathSets.weight(pathSet);
      for (int bit : Bits.members(pathSets.signature(pathSet))) {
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
    for (int w = 0; w < pathSets.length; w++) {
      for (long rest = pathSets[w] & ~satisfied[w]; rest != 0; rest &= rest - 1) {
        gain += probabilities[w * Long.SIZE + Long.numberOfTrailingZeros(rest)];
      }
    }
    return gain;
  }
}
