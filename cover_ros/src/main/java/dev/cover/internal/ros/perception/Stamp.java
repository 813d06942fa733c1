package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;

/**
 * When something was measured, and when the node heard of it.
 *
 * @param given the message's stamp; zero if it had none
 */
public record Stamp(long given, long received) {
  /** Of what holds at all times, such as a static transform. */
  public static final Stamp TIMELESS = new Stamp(0, Long.MAX_VALUE);

  private static final double NANOS = 1e9;

  /** A difference beyond this many seconds is no delay: it is another clock. */
  private static final double OTHER_CLOCK = 3600;

  /** Tuning: a stamp at most this many nanoseconds ahead of its receipt is taken at its word. */
  private static final long MAX_SKEW = 50_000_000;

  /** Tuning: for how many nanoseconds a stamp that is further ahead holds back earlier stamps. */
  private static final long MAX_DOUBT = 1_000_000_000;

  /** Tuning: a stamp this many nanoseconds behind the newest suggests a clock that was set back. */
  private static final long MAX_DELAY = 10_000_000_000L;

  /** How a measurement that has just arrived stands to one that arrived before it. */
  enum Order {
    NEWER,
    SIMULTANEOUS,
    OLDER,
    /** Either it is late, or one of the two stamps is false. */
    UNKNOWN
  }

  /** In seconds. A stamp that runs ahead does not make it younger than its receipt. */
  public double age(long now) {
    return equals(TIMELESS) ? 0 : (now - measured()) / NANOS;
  }

  /** Whether it is neither too old nor from the future. */
  public boolean isFresh(long now, double maxAge) {
    return age(now) <= maxAge && ahead(now) <= maxAge;
  }

  /** The refusal of something with this stamp, which is not fresh. */
  public RefusedException stale(String what, long now, double maxAge) {
    boolean isOld = age(now) > maxAge;
    return RefusedException.of(
        ResultCode.STALE,
        "%s is %.3f s %s, and the limit is %.3f s%s",
        what,
        isOld ? age(now) : ahead(now),
        isOld ? "old" : "ahead of the node's clock",
        maxAge,
        isFromAnotherClock() ? "; give the node and the sender the same use_sim_time" : "");
  }

  /** The refusal of something with this stamp, whose order after another is unknown. */
  RefusedException outOfOrder(String what, Stamp held) {
    return RefusedException.of(
        ResultCode.STALE,
        "%s is stamped %.3f s before an earlier arrival, and either may be the newer;"
            + " stamp every message, by a clock that agrees with the node's",
        what,
        (held.claimed() - claimed()) / NANOS);
  }

  /** The stamp of something that rests on both this and an older transform. */
  Stamp limitedBy(Stamp other) {
    if (other.measured() >= measured()) {
      return this;
    }
    // A stamp that runs ahead goes on doing so, or it would pass for a good one.
    return runsAhead()
        ? new Stamp(other.measured() + given - received, other.measured())
        : new Stamp(other.measured(), received);
  }

  /** How this stands to a stamp that arrived before it. */
  Order after(Stamp held) {
    boolean wasClockSetBack = received < held.received;
    if (wasClockSetBack) {
      return Order.NEWER;
    }
    if (given != 0 && given == held.given) {
      return Order.SIMULTANEOUS;
    }
    if (claimed() >= held.claimed()) {
      return Order.NEWER;
    }
    if (!held.runsAhead() || held.isFromAnotherClock()) {
      return held.claimed() - claimed() > MAX_DELAY ? Order.UNKNOWN : Order.OLDER;
    }
    boolean isHeldFalse = received - held.received > MAX_DOUBT && claimed() >= held.received;
    return isHeldFalse ? Order.NEWER : Order.UNKNOWN;
  }

  /** The time by which it is put in order. A stamp from another clock says nothing of that. */
  long claimed() {
    return isFromAnotherClock() ? received : stated();
  }

  /** The stamp, or the receipt if there is none. */
  long stated() {
    return given == 0 ? received : given;
  }

  private boolean runsAhead() {
    return given != 0 && given - received > MAX_SKEW;
  }

  private boolean isFromAnotherClock() {
    return given != 0 && Math.abs(given - received) / NANOS > OTHER_CLOCK;
  }

  private double ahead(long now) {
    return Math.max(-age(now), (given - received) / NANOS);
  }

  /** The latest time at which it can have been measured. */
  public long measured() {
    return given == 0 ? received : Math.min(given, received);
  }
}
