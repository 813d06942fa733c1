package dev.cover.internal.plan;

import dev.cover.internal.robot.Arm;

/**
 * The fingers close on an object or let it go, while the arm rests.
 *
 * @param site the name of the grasp at a pick, and of the spot at a place
 * @param load how the object is held while the fingers are closed
 * @param sweep the empty arm, whose fingers fill all that they pass through
 * @param contacts what that keeps from. The object itself is meant to be touched
 */
public record Grip(
    String name,
    String site,
    WorkcellState state,
    WorkcellState after,
    Held load,
    Arm sweep,
    Contacts contacts)
    implements Segment {

  /** Whether it takes hold of the object. */
  public boolean isGrasp() {
    return after.held() != null;
  }

  @Override
  public Grip reversed() {
    return new Grip(name, site, /* state= */ after, /* after= */ state, load, sweep, contacts);
  }

  /** The same with the arm's joints in other whole turns. */
  Grip at(double[] q) {
    return new Grip(name, site, state.at(q), after.at(q), load, sweep, contacts);
  }
}
