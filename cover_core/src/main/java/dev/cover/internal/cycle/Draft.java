package dev.cover.internal.cycle;

import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import java.util.Optional;

/** A segment that is proved free, and not yet timed. Only the drafts of a whole plan are. */
interface Draft {
  /** The segment that follows a state; empty if it cannot be timed within the arm's limits. */
  Optional<? extends Segment> after(WorkcellState state, Timing timing);
}
