package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.roadmap.PathRoadmap;

/** The status that a signature stands for. */
public final class SignatureStatus {
  private SignatureStatus() {}

  /**
   * What a lookup would answer when any goal will do. It is for colouring maps, and allocates.
   *
   * @param blocked the OR of every obstacle's signature
   * @param start the number of the start, or -1 for any
   */
  public static Status of(PathRoadmap task, long[] blocked, int start) {
    Ends starts = Ends.startsOf(task);
    Ends goals = Ends.goalsOf(task);
    long[] allowed = Bits.all(task.bits().count());
    for (int other = 0; start >= 0 && other < task.starts().size(); other++) {
      if (other != start) {
        Bits.removeAll(allowed, starts.masks()[other]);
      }
    }
    return Bits.firstFree(allowed, blocked, 0, task.paths().size()) >= 0
        ? Status.SOLVED
        : refusal(starts, goals, allowed, blocked);
  }

  /**
   * The status when no allowed path is free. A terminal's bit is set only where it is proved
   * blocked, so "blocked" is never a guess.
   */
  static Status refusal(Ends starts, Ends goals, long[] allowed, long[] blocked) {
    if (starts.areAllBlocked(allowed, blocked)) {
      return Status.START_BLOCKED;
    }
    return goals.areAllBlocked(allowed, blocked) ? Status.GOALS_BLOCKED : Status.UNCOVERED;
  }
}
