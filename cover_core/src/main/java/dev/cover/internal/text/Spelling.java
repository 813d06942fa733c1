package dev.cover.internal.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Suggests what a misspelt name was meant to be. */
public final class Spelling {
  /** Tuning: known names that a message lists before it trails off. */
  private static final int MAX_LISTED = 12;

  /** Tuning: longer names get no suggestion, since comparing costs the product of the lengths. */
  private static final int LONGEST_COMPARED = 64;

  private Spelling() {}

  /** Says that a name is unknown, and which was perhaps meant. */
  public static String unknown(String kind, String name, List<String> known) {
    String hint = known.isEmpty() ? "; the scene has none" : hint(name, known);
    return "unknown " + kind + " " + Text.quote(name) + hint;
  }

  /** The end of a message about an unknown name: the nearest known one, or else a list of them. */
  public static String hint(String wrong, Collection<String> known) {
    if (known.isEmpty()) {
      return "; there are none";
    }
    return nearest(wrong, known)
        .map(name -> "; did you mean " + Text.quote(name) + "?")
        .orElseGet(() -> "; expected one of " + list(known));
  }

  /** The known name that is a few slips away, if there is one. */
  public static Optional<String> nearest(String wrong, Collection<String> known) {
    return known.stream()
        .filter(name -> edits(wrong, name) <= (Math.max(wrong.length(), name.length()) + 1) / 3)
        .min(Comparator.comparingInt(name -> edits(wrong, name)));
  }

  /** The first few names, with commas between. */
  public static String list(Collection<String> names) {
    String first =
        names.stream()
            .limit(MAX_LISTED)
            .map(name -> Text.printable(name, LONGEST_COMPARED))
            .collect(Collectors.joining(", "));
    return names.size() > MAX_LISTED ? first + ", ..." : first;
  }

  /** Insertions, deletions, changes and swaps of neighbours, whatever the case. */
  private static int edits(String first, String second) {
    if (Math.max(first.length(), second.length()) > LONGEST_COMPARED) {
      return Integer.MAX_VALUE;
    }
    char[] a = first.toLowerCase(Locale.ROOT).toCharArray();
    char[] b = second.toLowerCase(Locale.ROOT).toCharArray();
    int[][] cost = new int[a.length + 1][b.length + 1];
    for (int i = 0; i <= a.length; i++) {
      for (int j = 0; j <= b.length; j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int change = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
        cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length][b.length];
  }
}
