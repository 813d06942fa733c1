package dev.cover.ros.perception;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;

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

  /** How a measurement that has just arrived stands to one that arrived before it. */
  enum Order {
    NEWER,
    SIMULTANEOUS,
    OLDER,
    /** Either it is late, or the other's stamp, which ran ahead of the node's clock, is false. */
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
  public Refusal stale(String what, long now, double maxAge) {
    boolean isOld = age(now) > maxAge;
    return Refusal.of(
        Verdict.STALE,
        "%s is %.3f s %s, and the limit is %.3f s%s",
        what,
        isOld ? age(now) : ahead(now),
        isOld ? "old" : "ahead of the node's clock",
        maxAge,
        isFromAnotherClock() ? "; give the node and the sender the same use_sim_time" : "");
  }

  /** The stamp of something that rests on both this and an older transform. */
  Stamp limitedBy(Stamp other) {
    return other.measured() < measured() ? new Stamp(other.measured(), received) : this;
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
    if (claimed() < held.received || held.claimed() - held.received <= MAX_SKEW) {
      return Order.OLDER;
    }
    return received - held.received > MAX_DOUBT ? Order.NEWER : Order.UNKNOWN;
  }

  /** The time by which it is put in order. A stamp from another clock says nothing of that. */
  long claimed() {
    return given == 0 || isFromAnotherClock() ? received : given;
  }

  private boolean isFromAnotherClock() {
    return given != 0 && Math.abs(given - received) / NANOS > OTHER_CLOCK;
  }

  private double ahead(long now) {
    return Math.max(-age(now), (given - received) / NANOS);
  }

  /** The latest time at which it can have been measured. */
  long measured() {
    return given == 0 ? received : Math.min(given, received);
  }
}
