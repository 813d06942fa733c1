package dev.cover;

import java.util.Locale;

/** The outcome of a lookup. Only {@link #SOLVED} and {@link #PARTIAL} come with motions. */
public enum Status {
  /** The question is incomplete or malformed, such as a missing obstacle or a NaN. */
  INVALID,
  /** A stored path is proved free. */
  SOLVED,
  /** No stored path is proved free, though a start and a goal may be. */
  UNCOVERED,
  /** Every allowed start configuration is proved too near an obstacle. */
  START_BLOCKED,
  /** Every allowed goal configuration is proved too near an obstacle. */
  GOALS_BLOCKED,
  /** An obstacle is further from its region than its tolerance allows. */
  OUT_OF_REGION,
  /** The arm is at none of the task's starts. */
  NOT_AT_START,
  /** A job moves some objects, and is not done. */
  PARTIAL;

  /** The name used in JSON and messages, such as {@code goals_blocked}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
