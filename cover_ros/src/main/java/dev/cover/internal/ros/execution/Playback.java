package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.RefusedException;
import org.jspecify.annotations.Nullable;

/** What is known of how far the controller has played a motion. */
sealed interface Playback permits ObservedPlayback, InferredPlayback {
  /**
   * The newest evidence of where the controller was.
   *
   * @param stamp in nanoseconds on the controller's clock
   * @param place on the motion, in seconds
   * @param rate at which it was playing; zero unless it is known to have been playing the motion
   * @param age in seconds
   */
  record Sighting(long stamp, double place, double rate, double age) {}

  /** Takes in what has arrived since the last call. */
  void update();

  /** The best estimate of the controller's place now. It is negative during the lead-in. */
  double place();

  /** Whether the reference has reached the motion's end. */
  boolean isOver();

  /** Null before there is any. */
  @Nullable Sighting sighting();

  /** Real seconds since the controller was last seen to get any further. */
  double idleTime();

  /** Whether the newest evidence shows the reference at a configuration. */
  boolean isAt(double[] q);

  /** Throws if the controller is known to be playing something else. */
  void requireOnPath() throws RefusedException;

  /** Throws if the controller is known to have got no further for so many real seconds. */
  void requireProgress(double patience) throws RefusedException;
}
