package dev.cover.internal.collision;

import java.util.Locale;

/**
 * A link that is too near something.
 *
 * @param other a body, an obstacle or another link
 * @param gap in metres; zero if they overlap
 */
public record Contact(String link, String other, double gap, double clearance) {

  /** Stands as {@code other} if the link leans too far; the two numbers are then radians. */
  public static final String UPRIGHT = "max_tilt";

  /** For instance "panda_hand is 2.1 mm from table, and must keep 5.0 mm". */
  public String describe() {
    if (other.equals(UPRIGHT)) {
      return String.format(
          Locale.ROOT, "%s leans by %.3f rad, and max_tilt is %.3f", link, gap, clearance);
    }
    return gap < Margins.ROUNDING
        ? link + " touches " + other
        : String.format(
            Locale.ROOT,
            "%s is %.1f mm from %s, and must keep %.1f mm",
            link,
            gap * 1e3,
            other,
            clearance * 1e3);
  }
}
