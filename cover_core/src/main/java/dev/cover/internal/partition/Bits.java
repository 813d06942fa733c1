package dev.cover.internal.partition;

import java.util.Arrays;

/** Sets of bits in arrays of one fixed length. */
public final class Bits {
  private Bits() {}

  public static long[] none(int bits) {
    return new long[Math.ceilDiv(bits, Long.SIZE)];
  }

  /** Bits 0 to {@code bits - 1}. */
  public static long[] all(int bits) {
    long[] all = none(bits);
    Arrays.setAll(all, w -> -1L >>> Math.max(0, (w + 1) * Long.SIZE - bits));
    return all;
  }

  public static boolean has(long[] set, int bit) {
    return (set[bit >> 6] >>> bit & 1) != 0;
  }

  public static void add(long[] set, int bit) {
    set[bit >> 6] |= 1L << bit;
  }

  public static void addAll(long[] set, long[] more) {
    for (int w = 0; w < set.length; w++) {
      set[w] |= more[w];
    }
  }

  public static long[] union(long[] a, long[] b) {
    long[] union = a.clone();
    addAll(union, b);
    return union;
  }

  /** The bits of a that b lacks. */
  public static long[] minus(long[] a, long[] b) {
    long[] rest = a.clone();
    removeAll(rest, b);
    return rest;
  }

  public static void removeAll(long[] set, long[] others) {
    for (int w = 0; w < set.length; w++) {
      set[w] &= ~others[w];
    }
  }

  public static long[] common(long[] a, long[] b) {
    long[] common = new long[a.length];
    for (int w = 0; w < common.length; w++) {
      common[w] = a[w] & b[w];
    }
    return common;
  }

  public static boolean containsAll(long[] set, long[] part) {
    for (int w = 0; w < set.length; w++) {
      if ((part[w] & ~set[w]) != 0) {
        return false;
      }
    }
    return true;
  }

  public static int count(long[] set) {
    int count = 0;
    for (long word : set) {
      count += Long.bitCount(word);
    }
    return count;
  }

  /** The first bit in a range that is allowed and not blocked, or -1. */
  public static int firstFree(long[] allowed, long[] blocked, int from, int to) {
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

  /** The members, in order. */
  public static int[] members(long[] set) {
    int[] members = new int[count(set)];
    int next = 0;
    for (int w = 0; w < set.length; w++) {
      for (long rest = set[w]; rest != 0; rest &= rest - 1) {
        members[next++] = w * Long.SIZE + Long.numberOfTrailingZeros(rest);
      }
    }
    return members;
  }
}
