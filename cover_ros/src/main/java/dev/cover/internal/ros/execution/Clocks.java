package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Trajectories;
import java.util.function.LongSupplier;

/**
 * The node's two clocks, in nanoseconds. Stamps are in ROS time, which may pause or jump. Deadlines
 * are in steady time, which does neither.
 *
 * @param ros zero while simulated time has not begun
 */
public record Clocks(LongSupplier ros, LongSupplier steady) {
  public long rosNow() {
    return ros.getAsLong();
  }

  public long steadyNow() {
    return steady.getAsLong();
  }

  /** Real seconds since a steady time. */
  public double since(long steadyTime) {
    return Trajectories.seconds(steadyNow() - steadyTime);
  }
}
