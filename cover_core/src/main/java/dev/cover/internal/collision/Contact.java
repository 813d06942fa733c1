package dev.cover.internal.collision;

import java.util.Locale;

/**
 * A link that is too near something.
 *
 * @param other a body, an obstacle or another link
 * @param gap in metres; zero if they overlap
 */
public record Contact(String link, String other, double gap, double clearance) {

  /** For instance "panda_hand is 2.1 mm from table, and must keep 5.0 mm". */
  public String describe() {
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
