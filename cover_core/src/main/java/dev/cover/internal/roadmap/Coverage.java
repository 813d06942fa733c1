package dev.cover.internal.roadmap;

import java.util.OptionalDouble;

/** The fraction of all arrangements that a lookup solves, as an interval. */
public sealed interface Coverage {
  double lower();

  double upper();

  /** The fraction of sampled lookups that were solved. */
  Estimate sampled();

  /**
   * Proved bounds.
   *
   * @param lower a lookup solves at least this many
   * @param upper no more than this leave one of the paths truly free
   * @param attainable no more than this leave a start and a goal free
   */
  record Proved(double lower, double upper, double attainable, Estimate sampled)
      implements Coverage {
    /** {@code lower / attainable}; empty when nothing is attainable. */
    public OptionalDouble relative() {
      return attainable > 0 ? OptionalDouble.of(lower / attainable) : OptionalDouble.empty();
    }

    /** The fraction in which the starts, or all goals, are proved blocked. */
    public double impossible() {
      return 1 - attainable;
    }

    /** The fraction that is proved neither solved nor impossible. */
    public double unresolved() {
      return attainable - lower;
    }
  }

  /** A sampled fraction with its 99 % confidence interval. */
  record Estimate(double value, double lower, double upper, int samples) implements Coverage {
    public static final double CONFIDENCE = 0.99;

    /** The normal quantile for that confidence. */
    private static final double Z = 2.5758;

    /** The share of some hits among the samples, with Wilson's interval. */
    public static Estimate of(double hits, int samples) {
      double fraction = hits / samples;
      double pull = Z * Z / samples;
      double middle = (fraction + pull / 2) / (1 + pull);
      double half = Math.sqrt(pull * fraction * (1 - fraction) + pull * pull / 4) / (1 + pull);
      return new Estimate(
          fraction,
          Math.clamp(middle - half, 0, fraction),
          Math.clamp(middle + half, fraction, 1),
          samples);
    }

    @Override
    public Estimate sampled() {
      return this;
    }
  }
}
