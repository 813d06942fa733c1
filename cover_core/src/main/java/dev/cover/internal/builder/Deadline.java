package dev.cover.internal.builder;

import dev.cover.internal.roadmap.StopReason;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Says when a build must stop: its budget is spent, or the user has interrupted it. */
final class Deadline implements BooleanSupplier {
  private static final Duration LONGEST = Duration.ofDays(3650);

  private final long end;
  private final BooleanSupplier interrupted;

  Deadline(Duration budget, BooleanSupplier interrupted) {
    end = System.nanoTime() + (budget.compareTo(LONGEST) < 0 ? budget : LONGEST).toNanos();
    this.interrupted = interrupted;
  }

  /** An earlier deadline, after a share of the time that is left. */
  Deadline share(double share) {
    return new Deadline(Duration.ofNanos((long) (share * (end - System.nanoTime()))), interrupted);
  }

  @Override
  public boolean getAsBoolean() {
    return interrupted.getAsBoolean() || System.nanoTime() - end >= 0;
  }

  /** Why it has passed. */
  StopReason reason() {
    return interrupted.getAsBoolean() ? StopReason.INTERRUPTED : StopReason.BUDGET;
  }
}
