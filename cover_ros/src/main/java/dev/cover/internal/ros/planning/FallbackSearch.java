package dev.cover.internal.ros.planning;

import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.ros.outcome.RefusedException;

/** One search off the roadmap. It shares nothing that changes, so any thread may run it. */
@FunctionalInterface
public interface FallbackSearch {
  /** Searches until it has a certified motion, or is told to stop. */
  PlannedTrajectory run(TerminationCondition stop) throws RefusedException;
}
