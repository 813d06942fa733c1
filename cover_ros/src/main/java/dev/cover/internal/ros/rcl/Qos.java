package dev.cover.internal.ros.rcl;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;

/**
 * A keep-last quality of service.
 *
 * @param latched transient-local, so that a late reader gets what was kept
 */
public record Qos(boolean reliable, boolean latched, int depth) {
  public static final Qos DEFAULT = reliable(10);
  public static final Qos LATCHED = new Qos(true, true, 1);

  public static Qos reliable(int depth) {
    return new Qos(true, false, depth);
  }

  /** As a reader's, this matches every publisher. */
  public static Qos bestEffort(int depth) {
    return new Qos(false, false, depth);
  }

  /** Overwrites history, depth, reliability and durability of an {@code rmw_qos_profile_t}. */
  void writeTo(MemorySegment profile) {
    Layout.QosProfile at = Layout.installed().qos;
    profile.set(JAVA_INT, at.history(), 1);
    profile.set(JAVA_LONG, at.depth(), depth);
    profile.set(JAVA_INT, at.reliability(), reliable ? 1 : 2);
    profile.set(JAVA_INT, at.durability(), latched ? 1 : 2);
  }
}
