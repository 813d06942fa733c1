package dev.cover.internal.roadmap;

/** Why a task's build ended. */
public enum StopReason {
  /** The coverage target was reached. */
  TARGET,
  /** No further path was found that gains anything. */
  EXHAUSTED,
  /** The library of paths, or the work allowed for it, reached its limit. */
  LIMIT,
  /** The time budget ran out. */
  BUDGET,
  /** The user stopped it. */
  INTERRUPTED,
  /** The paths were given, and none was planned. */
  GIVEN
}
