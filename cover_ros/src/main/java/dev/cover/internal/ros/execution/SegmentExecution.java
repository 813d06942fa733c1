package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.RefusedException;

/** One move or grip while it runs. Making one sends its command. */
sealed interface SegmentExecution permits MoveExecution, GripExecution {
  /**
   * Looks at the arm and the cell once, and returns whether the segment has been completed.
   *
   * @throws RefusedException once it has ended in any other way
   */
  boolean step() throws RefusedException;

  Progress progress();
}
