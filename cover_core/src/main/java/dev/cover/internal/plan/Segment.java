package dev.cover.internal.plan;

/** One part of a {@link Plan}. It begins and ends with the arm at rest. Immutable. */
public sealed interface Segment permits Move, Grip {
  /** What JSON and messages call it, such as {@code reach}. Run backwards, it keeps its name. */
  String name();

  /** The state at its beginning, for which it was proved. */
  WorkcellState state();

  /** The state in which it leaves the workcell. */
  WorkcellState after();

  /** What it keeps from, except on a straight stretch. */
  Contacts contacts();

  /** The same from its end to its beginning. A move is timed again, which may be slow. */
  Segment reversed();
}
