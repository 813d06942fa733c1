package dev.cover.internal.motion;

/** Tells a search when to give up, as OMPL's {@code PlannerTerminationCondition} does. */
@FunctionalInterface
public interface TerminationCondition {
  /** Whether the search must end now. It is asked often, and from any thread that searches. */
  boolean isExpired();
}
