package dev.cover.internal.ros.pickplace;

import dev.cover.internal.ros.execution.Progress;

/** Whoever asked for a cycle to be run. Its methods must not block. */
public interface CycleCallback {
  /** The progress is that of the stage. */
  default void progress(PlannedCycle planned, Stage stage, boolean isHolding, Progress progress) {}

  /** The request is over. Called exactly once. */
  void finished(CycleResult result);

  /** Whether the caller has withdrawn the request. Asked from any thread. */
  default boolean isCanceled() {
    return false;
  }
}
