package dev.cover.internal.cycle;

import dev.cover.internal.roadmap.SnappedPose;

/** What a plan is to do, from a state that may be anywhere in a cycle. */
public sealed interface Aim {
  /** Do the cycle, or finish it. With the object in the hand, it begins with the carry. */
  Aim FINISH = new Finish();

  /** Go to a start, with whatever is held. The fingers stay as they are. */
  Aim HOME = new Home();

  /** The same to a goal, which is what is left of a cycle after its release. */
  Aim RETURN = new Return();

  record Finish() implements Aim {}

  record Home() implements Aim {}

  record Return() implements Aim {}

  /** Set the held object down where it stood, and go to a start. Its spot has an empty name. */
  record PutBack(SnappedPose stood) implements Aim {}
}
