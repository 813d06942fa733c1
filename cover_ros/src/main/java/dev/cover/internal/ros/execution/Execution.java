package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.RefusedException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What has the arm now: one motion, or several in a row. The manager calls it under its lock. */
public interface Execution {
  /** Looks at the controller, the arm and the cell once. Returns the result, if it is over. */
  Optional<MotionResult> step();

  /** Begins to stop, unless it already does. */
  void stop(RefusedException why);

  /** Freezes the arm and ends at once, for when the node can watch it no longer. */
  MotionResult abandon(String why);

  /** After the result, a freeze that must go on being stepped. */
  @Nullable Freeze unfinishedFreeze();

  Progress progress();

  /** In metres. */
  double maxDeviation();

  /** Who is told the result. */
  RequestCallback callback();
}
