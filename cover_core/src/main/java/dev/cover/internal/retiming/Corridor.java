package dev.cover.internal.retiming;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * By how much the gap that is proved along a motion is wider than the clearance. The arm may stray
 * that much further. A place is a share of the motion's time, so it holds at any even speed.
 * Immutable.
 *
 * @param ends of its pieces, rising to 1
 * @param widenings of each piece, in metres
 */
public record Corridor(double[] ends, double[] widenings) {
  /** Only the clearance is proved. */
  public static final Corridor NONE = new Corridor(new double[] {1}, new double[] {0});

  /** One in which neighbours that are equally wide are one piece. */
  public static Corridor of(double[] ends, double[] widenings) {
    int[] kept =
        IntStream.range(0, ends.length)
            .filter(i -> i == ends.length - 1 || widenings[i] != widenings[i + 1])
            .toArray();
    return new Corridor(
        Arrays.stream(kept).mapToDouble(i -> ends[i]).toArray(),
        Arrays.stream(kept).mapToDouble(i -> widenings[i]).toArray());
  }

  public double begin(int piece) {
    return piece == 0 ? 0 : ends[piece - 1];
  }

  public double at(double place) {
    return narrowest(place, place);
  }

  /** The least widening between two places, which are clamped. It allocates nothing. */
  public double narrowest(double from, double to) {
    int piece = 0;
    while (piece + 1 < ends.length && ends[piece] < from) {
      piece++;
    }
    double least = widenings[piece];
    for (; piece + 1 < ends.length && ends[piece] <= to; piece++) {
      least = Math.min(least, widenings[piece + 1]);
    }
    return least;
  }

  Corridor reversed() {
    int last = ends.length - 1;
    return new Corridor(
        IntStream.rangeClosed(0, last).mapToDouble(i -> 1 - begin(last - i)).toArray(),
        IntStream.rangeClosed(0, last).mapToDouble(i -> widenings[last - i]).toArray());
  }

  /** What is left from a place on, under a rising map from the old places to the new. */
  Corridor from(double place, DoubleUnaryOperator retimed) {
    int last = ends.length - 1;
    int[] kept = IntStream.rangeClosed(0, last).filter(i -> i == last || ends[i] > place).toArray();
    return new Corridor(
        Arrays.stream(kept)
            .mapToDouble(i -> i == last ? 1 : retimed.applyAsDouble(ends[i]))
            .toArray(),
        Arrays.stream(kept).mapToDouble(i -> widenings[i]).toArray());
  }
}
