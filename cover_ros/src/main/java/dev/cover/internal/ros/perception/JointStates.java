package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The newest position of each joint, by name. A message may hold any of them in any order, and
 * messages may arrive in any order. Thread-safe.
 */
public final class JointStates {
  private Map<String, Reading> readings = Map.of();

  /**
   * The positions of some joints.
   *
   * @param measured when the oldest of them was measured: its stamp, or its receipt if it has no
   *     stamp or a later one
   */
  public record Sample(double[] q, long measured) {}

  private static final class Reading {
    double position;
    @Nullable Stamp stamp;

    boolean yieldsTo(Stamp arrived) {
      return stamp == null
          || switch (arrived.after(stamp)) {
            case NEWER, SIMULTANEOUS -> true;
            case OLDER, UNKNOWN -> false;
          };
    }
  }

  /** Says which joints matter. What is known of those is kept. */
  public synchronized void expect(Collection<String> names) {
    Map<String, Reading> kept = readings;
    readings = new HashMap<>();
    names.forEach(name -> readings.put(name, kept.getOrDefault(name, new Reading())));
  }

  public synchronized void forget() {
    readings.replaceAll((_, _) -> new Reading());
  }

  /** Records one message, whole, so that no reader sees half of it. */
  public synchronized void add(List<String> names, IntToDoubleFunction positions, Stamp stamp) {
    for (int i = 0; i < names.size(); i++) {
      Reading reading = readings.get(names.get(i));
      if (reading != null && reading.yieldsTo(stamp)) {
        reading.position = positions.applyAsDouble(i);
        reading.stamp = stamp;
      }
    }
  }

  /** Whether there is any point in asking for {@link #positions}, which explains a refusal. */
  public synchronized boolean isFresh(String name, long now, double maxAge) {
    Reading reading = readings.get(name);
    return reading != null && reading.stamp != null && reading.stamp.isFresh(now, maxAge);
  }

  /**
   * Seconds by which a joint's last reading was stamped ahead of its receipt; zero if it was not.
   */
  public synchronized double lead(String name) {
    Reading reading = readings.get(name);
    Stamp stamp = reading == null ? null : reading.stamp;
    return stamp == null ? 0 : Math.max(0, stamp.given() - stamp.received()) * 1e-9;
  }

  /** The positions of some joints, which must all be finite and fresh. */
  public synchronized double[] positions(List<String> names, long now, double maxAge)
      throws RefusedException {
    return sample(names, now, maxAge).q();
  }

  /** The same {@link #positions}, with the time at which they were measured. */
  public synchronized Sample sample(List<String> names, long now, double maxAge)
      throws RefusedException {
    double[] q = new double[names.size()];
    long measured = Long.MAX_VALUE;
    for (int j = 0; j < q.length; j++) {
      Reading reading = readings.get(names.get(j));
      if (reading == null || reading.stamp == null) {
        throw new RefusedException(ResultCode.STALE, "no joint state has named " + names.get(j));
      }
      if (!reading.stamp.isFresh(now, maxAge)) {
        throw reading.stamp.stale("the joint state of " + names.get(j), now, maxAge);
      }
      if (!Double.isFinite(reading.position)) {
        throw new RefusedException(
            ResultCode.STALE, "the joint state gives " + names.get(j) + " as " + reading.position);
      }
      q[j] = reading.position;
      measured = Math.min(measured, reading.stamp.measured());
    }
    return new Sample(q, measured);
  }

  /** A joint's last position, however old; empty if it was never reported. */
  public synchronized OptionalDouble lastPosition(String name) {
    Reading reading = readings.get(name);
    return reading == null || reading.stamp == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(reading.position);
  }
}
