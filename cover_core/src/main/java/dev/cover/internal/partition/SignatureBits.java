package dev.cover.internal.partition;

import java.util.stream.IntStream;

/**
 * Where each bit of a task's signatures lies: its paths first, each at its own number, then its
 * starts, then its goals. Roadmap files depend on this order.
 */
public record SignatureBits(int paths, int starts, int goals) {
  public int startBit(int start) {
    return paths + start;
  }

  public int goalBit(int goal) {
    return paths + starts + goal;
  }

  public IntStream goalBits() {
    return IntStream.range(0, goals).map(this::goalBit);
  }

  public int count() {
    return paths + starts + goals;
  }

  /** The length of a signature. */
  public int words() {
    return Math.ceilDiv(count(), Long.SIZE);
  }
}
