package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.roadmap.TaskRoadmap;

/** What a lookup would answer for a signature: for colouring maps, not for the hot path. */
public final class SignatureStatus {
  private SignatureStatus() {}

  /**
   * The status when any goal will do.
   *
   * @param blocked the OR of every obstacle's signature
   * @param start the number of the start, or -1 for any
   */
  public static Status of(TaskRoadmap task, long[] blocked, int start) {
    for (int r = 0; r < task.paths().size(); r++) {
      if (!Signatures.has(blocked, r) && (start < 0 || task.paths().get(r).start() == start)) {
        return Status.SOLVED;
      }
    }
    if (start < 0
        ? hasAll(blocked, task.startBit(0), task.starts().size())
        : Signatures.has(blocked, task.startBit(start))) {
      return Status.START_BLOCKED;
    }
    return hasAll(blocked, task.goalBit(0), task.goals().size())
        ? Status.GOALS_BLOCKED
        : Status.UNCOVERED;
  }

  private static boolean hasAll(long[] signature, int first, int count) {
    for (int bit = first; bit < first + count; bit++) {
      if (!Signatures.has(signature, bit)) {
        return false;
      }
    }
    return true;
  }
}
