package dev.cover.internal.cycle;

import java.util.List;
import java.util.Locale;

/** The three moves of a cycle, in the order of the file's lists of routes. */
public enum Trip {
  /** Its routes lead from an approach to a start, so it follows them backwards. */
  REACH,
  /** From a lift to a lowering. */
  CARRY,
  /** From a retreat to a goal. */
  RETURN;

  /** The name of its move in a plan. */
  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Its own among the lists of a library. */
  public <T> T of(List<T> lists) {
    return lists.get(List.of(values()).indexOf(this));
  }
}
