package dev.cover.internal.builder.setup;

import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.roadmap.StopReason;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Says when a build must stop: its budget is spent, or the user has interrupted it. */
public final class Deadline implements TerminationCondition {
  private static final Duration LONGEST = Duration.ofDays(3650);

  private final long end;
  private final BooleanSupplier interrupted;

  public Deadline(Duration budget, BooleanSupplier interrupted) {
    end = System.nanoTime() + (budget.compareTo(LONGEST) < 0 ? budget : LONGEST).toNanos();
    this.interrupted = interrupted;
  }

  /** An earlier deadline, after a fraction of the time that is left. */
  public Deadline portion(double fraction) {
    return new Deadline(
        Duration.ofNanos((long) (fraction * (end - System.nanoTime()))), interrupted);
  }

  @Override
  public boolean isExpired() {
    return interrupted.getAsBoolean() || System.nanoTime() - end >= 0;
  }

  /** Why it has passed. */
  public StopReason reason() {
    return interrupted.getAsBoolean() ? StopReason.INTERRUPTED : StopReason.BUDGET;
  }
}
