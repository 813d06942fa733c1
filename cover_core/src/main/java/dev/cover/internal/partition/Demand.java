package dev.cover.internal.partition;

/**
 * What one obstacle's tree is asked, given where the others may be. Each need is a set of bits of
 * which one must be free for an answer, with the chance that it arises. It steers refinement only,
 * so it need not be exact. Immutable.
 */
public final class Demand {
  /** For each bit, the needs that it would meet. */
  private final long[][] meets;

  private final double[] chances;

  /** The needs are a tally's signatures, over so many bits. */
  public Demand(Tally needs, int bits) {
    chances = new double[needs.size()];
    meets = new long[bits][Math.ceilDiv(needs.size(), Long.SIZE)];
    for (int need = 0; need < chances.length; need++) {
      chances[need] = needs.weight(need);
      for (int bit : Bits.members(needs.signature(need))) {
        Bits.add(meets[bit], need);
      }
    }
  }

  /** The needs that some free bits meet. */
  long[] metBy(long[] free) {
    long[] met = Bits.none(chances.length);
    for (int bit : Bits.members(free)) {
      meet(bit, met);
    }
    return met;
  }

  void meet(int bit, long[] met) {
    Bits.addAll(met, meets[bit]);
  }

  /** The chance of the needs that a bit meets and that are not yet met. */
  double worth(int bit, long[] met) {
    double worth = 0;
    long[] needs = meets[bit];
    for (int w = 0; w < needs.length; w++) {
      for (long rest = needs[w] & ~met[w]; rest != 0; rest &= rest - 1) {
        worth += chances[w * Long.SIZE + Long.numberOfTrailingZeros(rest)];
      }
    }
    return worth;
  }
}
