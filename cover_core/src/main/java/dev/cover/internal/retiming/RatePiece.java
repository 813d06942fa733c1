package dev.cover.internal.retiming;

/**
 * An interval of time over which a trajectory is played at a smoothly changing rate. The
 * <em>place</em> is the trajectory's own time, and the <em>rate</em> is how many seconds of it pass
 * in a second. The rate's slope changes linearly, so the place is a cubic in time.
 *
 * @param length in seconds
 * @param place at the beginning
 * @param rate at the beginning
 * @param firstSlope of the rate, per second, at the beginning
 * @param lastSlope the same at the end
 */
record RatePiece(double length, double place, double rate, double firstSlope, double lastSlope) {
  /** Finds a time to a part in 10^14 of the length. */
  private static final int BISECTIONS = 48;

  static RatePiece steady(double length, double place, double rate) {
    return new RatePiece(length, place, rate, 0, 0);
  }

  /** The piece that continues this one, with no jump in the rate or its slope. */
  RatePiece then(double nextLength, double nextSlope) {
    return new RatePiece(nextLength, lastPlace(), lastRate(), lastSlope, nextSlope);
  }

  /** The same places at a share of the speed. */
  RatePiece slowed(double speed) {
    double square = speed * speed;
    return new RatePiece(
        length / speed, place, rate * speed, firstSlope * square, lastSlope * square);
  }

  /** The rate's second derivative. */
  double curvature() {
    return (lastSlope - firstSlope) / length;
  }

  double slopeAt(double time) {
    return firstSlope + curvature() * time;
  }

  double rateAt(double time) {
    return rate + time * (firstSlope + curvature() * time / 2);
  }

  double placeAt(double time) {
    return place + time * (rate + time * (firstSlope / 2 + curvature() * time / 6));
  }

  double lastRate() {
    return rateAt(length);
  }

  double lastPlace() {
    return placeAt(length);
  }

  /** When a place is reached, or the nearer end if it is not. */
  double timeOf(double wanted) {
    double low = 0;
    double high = length;
    for (int round = 0; round < BISECTIONS; round++) {
      double middle = (low + high) / 2;
      if (placeAt(middle) < wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
