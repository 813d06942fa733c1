package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;

/**
 * A motion from rest to rest, with the means to check it against the obstacles as they are now.
 * Wherever {@code timed} is given, it is the {@link #trajectory} at the speed at which it runs, and
 * places are times on that.
 */
public interface ProvedMotion {
  ArmModel model();

  /** At full speed. */
  Trajectory trajectory();

  /** The name of the pose at which it ends, or empty. */
  String goal();

  /** Throws if a pose cannot be used, or is too near the part from a place on. */
  void requireFree(Trajectory timed, double from) throws RefusedException;

  /** Whether the arm would touch an obstacle between two places, by the best that is known. */
  boolean wouldTouch(Trajectory timed, double from, double to);

  MotionResult result(ResultCode code, String message, MotionResult.Run run);
}
