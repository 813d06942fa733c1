package dev.cover;

import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import java.util.List;

/**
 * A whole pick and place, proved before the arm moves. Run {@link #reachMotion}, close the fingers,
 * run {@link #carryMotion}, open them, and run {@link #returnMotion}. Immutable.
 */
public final class Cycle {
  private final String grasp;
  private final String spot;
  private final double openFingers;
  private final double closedFingers;
  private final Motion reach;
  private final Motion carry;
  private final Motion back;

  Cycle(Lookup lookup, Plan plan) {
    Plan.Transfer transfer = plan.transfers().getFirst();
    List<Move> moves = plan.moves();
    grasp = transfer.held().grasp().name();
    spot = transfer.spot();
    openFingers = moves.get(0).state().fingers();
    closedFingers = moves.get(1).state().fingers();
    reach = new Motion(lookup, moves.get(0), plan.start(), grasp, -1);
    carry = new Motion(lookup, moves.get(1), grasp, spot, -1);
    back = new Motion(lookup, moves.get(2), spot, plan.goal(), -1);
  }

  /** The name of the grasp that it takes. */
  public String grasp() {
    return grasp;
  }

  /** The name of the spot on which it sets the object. */
  public String spot() {
    return spot;
  }

  /** The fingers' opening during the reach and the return: their joint's metres or radians. */
  public double openFingers() {
    return openFingers;
  }

  /** The same on the object. */
  public double closedFingers() {
    return closedFingers;
  }

  /** From one of the task's starts to the grasp. */
  public Motion reachMotion() {
    return reach;
  }

  /** From the grasp to the spot, with the object in the hand. */
  public Motion carryMotion() {
    return carry;
  }

  /** From the spot to one of the task's goals. */
  public Motion returnMotion() {
    return back;
  }
}
