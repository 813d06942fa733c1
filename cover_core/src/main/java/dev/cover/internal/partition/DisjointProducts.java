package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bounds from below the fraction of arrangements in which some bit is clear for every obstacle, as
 * a sum of disjoint products.
 *
 * <p>A product is a set of signatures for each obstacle. Choose a bit. The arrangements in which
 * every obstacle leaves it clear are a product, whose volume is counted. The rest fall into one
 * product for each obstacle that may be the first to block the bit, and those are divided in turn.
 * No arrangement is counted twice, so any choice of bits, stopped anywhere, gives a bound.
 */
final class DisjointProducts {
  /** Tuning: signatures that stand for a set when a bit is chosen. More choose better. */
  private static final int DRAWS = 48;

  /** Tuning: in the first pass, a bit that would count less than this is not worth a division. */
  private static final double FIRST_LEAST_GAIN = 1e-6;

  /** Tuning: each pass starts again, so a larger step repeats less, and overshoots more. */
  private static final double STEP = 8;

  /** Tuning: no pass follows one that gains less than this. */
  private static final double PRECISION = 5e-5;

  /** Tuning: nor one after which the next would read about this many signatures. */
  private static final long MAX_WORK = 300_000_000;

  /** Tuning: the share taken for a bit that every draw blocks, since others may leave it clear. */
  private static final float UNSEEN_SHARE = 0.1f / DRAWS;

  private final List<SignatureHistogram> obstacles;
  private final int words;
  private double leastGain = FIRST_LEAST_GAIN;
  private long work;
  private int[] clearScratch = {};
  private int[] blockedScratch = {};

  /** A lower bound, and what the last pass added to it, which is about what it still lacks. */
  record Sum(double bound, double lastGain) {}

  /**
   * Some of one obstacle's signatures.
   *
   * @param anywhere the bits that any of them leaves clear
   * @param shares for each bit, about the part of the weight that leaves it clear
   */
  private record Factor(int[] members, double weight, long[] anywhere, float[] shares) {}

  private DisjointProducts(List<SignatureHistogram> obstacles) {
    this.obstacles = obstacles;
    words = obstacles.getFirst().words;
  }

  /**
   * The bound, from ever finer passes.
   *
   * @param obstacles one or more, in whose signatures a set bit means clear
   */
  static Sum clearFraction(List<SignatureHistogram> obstacles) {
    DisjointProducts sum = new DisjointProducts(obstacles);
    Factor[] whole = new Factor[obstacles.size()];
    Arrays.setAll(whole, o -> sum.factor(o, IntStream.range(0, obstacles.get(o).size()).toArray()));
    double bound = 0;
    while (true) {
      sum.work = 0;
      double gained = sum.volume(whole) - bound;
      bound += Math.max(0, gained);
      if (gained < PRECISION || 3 * sum.work > MAX_WORK) {
        return new Sum(bound, Math.abs(gained));
      }
      sum.leastGain /= STEP;
    }
  }

  private double volume(Factor[] product) {
    long[] live = product[0].anywhere.clone();
    for (Factor factor : product) {
      for (int w = 0; w < words; w++) {
        live[w] &= factor.anywhere[w];
      }
    }
    int bit = mostUseful(product, live);
    if (bit < 0 || work > 2 * MAX_WORK) {
      return 0;
    }
    live[bit >> 6] &= ~(1L << bit);
    Factor[] rest = product.clone();
    @Nullable Parting[] undescribed = new Parting[product.length];
    double[] weights = Arrays.stream(product).mapToDouble(Factor::weight).toArray();
    double volume = 0;
    double counted = 1;
    for (int o : mostBlockingFirst(product, bit)) {
      Parting parting = part(o, product[o].members, bit, live);
      counted *= parting.clearWeight;
      weights[o] = parting.blockedWeight;
      if (Arrays.stream(weights).reduce(1, (a, b) -> a * b) > leastGain) {
        // Only now are the sets of the obstacles before this one worth describing.
        for (int before = 0; before < product.length; before++) {
          Parting earlier = undescribed[before];
          if (earlier != null) {
            rest[before] = factor(before, earlier.clear);
            undescribed[before] = null;
          }
        }
        rest[o] = factor(o, parting.blocked);
        volume += volume(rest);
      }
      undescribed[o] = parting;
      weights[o] = parting.clearWeight;
    }
    return volume + counted;
  }

  /** The live bit that seems to count most; -1 if none is worth it. */
  private int mostUseful(Factor[] product, long[] live) {
    int best = -1;
    double most = leastGain;
    for (int bit : Bits.members(live)) {
      double gain = 1;
      for (Factor factor : product) {
        gain *= factor.weight * factor.shares[bit];
      }
      if (gain > most) {
        most = gain;
        best = bit;
      }
    }
    return best;
  }

  private static int[] mostBlockingFirst(Factor[] product, int bit) {
    int[] order = new int[product.length];
    for (int o = 0; o < order.length; o++) {
      int at = o;
      for (; at > 0 && product[order[at - 1]].shares[bit] > product[o].shares[bit]; at--) {
        order[at] = order[at - 1];
      }
      order[at] = o;
    }
    return order;
  }

  /** The clear weight is of all that leave the bit clear. The rest omit those of no further use. */
  private record Parting(int[] clear, double clearWeight, int[] blocked, double blockedWeight) {}

  private Parting part(int obstacle, int[] members, int bit, long[] live) {
    SignatureHistogram histogram = obstacles.get(obstacle);
    work += members.length;
    int clearCount = 0;
    int blockedCount = 0;
    double clearWeight = 0;
    double blockedWeight = 0;
    if (clearScratch.length <= members.length) {
      clearScratch = new int[members.length + 1];
      blockedScratch = new int[members.length + 1];
    }
    // Without branches, which would be guessed wrong half of the time.
    for (int member : members) {
      long shared = 0;
      for (int w = 0; w < words; w++) {
        shared |= histogram.word(member, w) & live[w];
      }
      int isUseful = (int) ((shared | -shared) >>> 63);
      int isClear = (int) (histogram.word(member, bit >> 6) >>> bit & 1);
      clearScratch[clearCount] = member;
      blockedScratch[blockedCount] = member;
      clearCount += isUseful & isClear;
      blockedCount += isUseful & ~isClear;
      clearWeight += isClear * histogram.weight(member);
      blockedWeight += (isUseful & ~isClear) * histogram.weight(member);
    }
    return new Parting(
        Arrays.copyOf(clearScratch, clearCount),
        clearWeight,
        Arrays.copyOf(blockedScratch, blockedCount),
        blockedWeight);
  }

  private Factor factor(int obstacle, int[] members) {
    SignatureHistogram histogram = obstacles.get(obstacle);
    work += members.length + 20L * Math.min(DRAWS, members.length);
    double weight = 0;
    long[] anywhere = new long[words];
    for (int member : members) {
      weight += histogram.weight(member);
      for (int w = 0; w < words; w++) {
        anywhere[w] |= histogram.word(member, w);
      }
    }
    float[] shares = new float[words * Long.SIZE];
    Arrays.fill(shares, UNSEEN_SHARE);
    double quantum = members.length <= DRAWS ? 0 : weight / DRAWS;
    double owed = 0;
    for (int member : members) {
      owed += histogram.weight(member);
      if (owed > quantum) {
        float share = (float) (owed / weight);
        for (int w = 0; w < words; w++) {
          for (long rest = histogram.word(member, w); rest != 0; rest &= rest - 1) {
            shares[w * Long.SIZE + Long.numberOfTrailingZeros(rest)] += share;
          }
        }
        owed = 0;
      }
    }
    return new Factor(members, weight, anywhere, shares);
  }
}
