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

  /** In seconds. A stamp that runs ahead does not make it younger than its receipt. */
  public double age(long now) {
    return equals(TIMELESS) ? 0 : (now - oldest()) / NANOS;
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
        given != 0 && Math.abs(given - received) / NANOS > OTHER_CLOCK
            ? "; give the node and the sender the same use_sim_time"
            : "");
  }

  /** The stamp of something that rests on both this and an older transform. */
  Stamp limitedBy(Stamp other) {
    return other.oldest() < oldest() ? new Stamp(other.oldest(), received) : this;
  }

  private double ahead(long now) {
    return Math.max(-age(now), (given - received) / NANOS);
  }

  private long oldest() {
    return given == 0 ? received : Math.min(given, received);
  }
}
