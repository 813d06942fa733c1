package dev.cover.internal.scene;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The poses that an obstacle may take. A scene that gives no yaw means a yaw of zero. */
public record Region(Range x, Range y, Range z, Range yaw) {
  public static final int YAW = 3;

  /** A closed interval; a fixed coordinate has {@code low == high}. */
  public record Range(double low, double high) {
    public double width() {
      return high - low;
    }

    public double middle() {
      return (low + high) / 2;
    }

    /** Whether an angle is in this range of angles, give or take whole turns and arithmetic. */
    public boolean holdsAngle(double angle) {
      double off = angle - middle();
      return Math.abs(off - Math.TAU * Math.rint(off / Math.TAU)) <= width() / 2 + 1e-9;
    }

    /** Angles that span this range evenly, or one turn of it, about {@code step} apart at most. */
    public double[] angles(double step) {
      double span = Math.min(width(), Math.TAU);
      int gaps = (int) Math.ceil(span / step * (1 - 1e-3));
      return IntStream.rangeClosed(0, span == Math.TAU ? gaps - 1 : gaps)
          .mapToDouble(i -> i == 0 ? low : Math.min(high, low + span * i / gaps))
          .toArray();
    }
  }

  /** The middle of x, y, z and yaw. */
  public double[] middle() {
    return new double[] {x.middle(), y.middle(), z.middle(), yaw.middle()};
  }

  /** x, y, z and yaw, drawn uniformly. */
  public double[] sample(SplittableRandom random) {
    return IntStream.rangeClosed(0, YAW)
        .mapToDouble(c -> range(c).low() + random.nextDouble() * range(c).width())
        .toArray();
  }

  /** Whether its x, y and z hold another's, with some metres to spare. */
  boolean holds(Region other, double margin) {
    return IntStream.range(0, YAW)
        .allMatch(
            c ->
                range(c).low <= other.range(c).low - margin
                    && other.range(c).high + margin <= range(c).high);
  }

  /** Whether a point is plainly outside it. One that is not finite is not. */
  public boolean excludes(double atX, double atY, double atZ) {
    return Double.isFinite(atX + atY + atZ)
        && (atX < x.low
            || atX > x.high
            || atY < y.low
            || atY > y.high
            || atZ < z.low
            || atZ > z.high);
  }

  /** The corners and the middle, at the top. */
  List<double[]> probes() {
    List<double[]> probes = new ArrayList<>();
    for (double atX : new double[] {x.low(), x.middle(), x.high()}) {
      for (double atY : new double[] {y.low(), y.middle(), y.high()}) {
        probes.add(new double[] {atX, atY, z.high(), yaw.middle()});
      }
    }
    return probes;
  }

  /** The range of coordinate 0 to 3: x, y, z, yaw. */
  public Range range(int coordinate) {
    return switch (coordinate) {
      case 0 -> x;
      case 1 -> y;
      case 2 -> z;
      case YAW -> yaw;
      default -> throw new IllegalArgumentException("no coordinate " + coordinate);
    };
  }
}
