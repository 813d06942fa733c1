package dev.cover.internal.query;

import dev.cover.internal.roadmap.TaskRoadmap;

/** Single bits of the signatures that {@link TaskRoadmap} describes. */
public final class Signatures {
  private Signatures() {}

  public static boolean has(long[] signature, int bit) {
    return (signature[bit >>> 6] >>> bit & 1) != 0;
  }

  public static void set(long[] signature, int bit) {
    signature[bit >>> 6] |= 1L << bit;
  }

  /** ORs {@code other} into {@code signature}. */
  public static void add(long[] signature, long[] other) {
    for (int w = 0; w < signature.length; w++) {
      signature[w] |= other[w];
    }
  }

  /** The first bit in a range that is allowed and not blocked, or -1. */
  static int firstFree(long[] allowed, long[] blocked, int from, int to) {
    long wanted = -1L << from;
    for (int w = from >>> 6; w << 6 < to; w++) {
      long free = allowed[w] & ~blocked[w] & wanted;
      if (free != 0) {
        int bit = (w << 6) + Long.numberOfTrailingZeros(free);
        return bit < to ? bit : -1;
      }
      wanted = -1L;
    }
    return -1;
  }
}
