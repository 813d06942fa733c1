package dev.cover;

import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.query.Lookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole pick and place, proved before the arm moves. Run {@link #reachMotion}, close the fingers,
 * run {@link #carryMotion}, open them, and run {@link #returnMotion}. Immutable.
 */
public final class Cycle {
  private final String grasp;
  private final String spot;
  private final double openFingers;
  private final double closedFingers;
  private final int index;
  private final double turn;
  private final boolean hasMargin;
  private final @Nullable Motion reach;
  private final Motion carry;
  private final Motion back;

  Cycle(Lookup lookup, Plan plan) {
    Plan.Transfer transfer = plan.transfers().getFirst();
    List<Move> moves = plan.moves();
    Move carrying = moves.get(moves.size() - 2);
    grasp = transfer.held().grasp().name();
    index = transfer.held().kind().index();
    turn = transfer.held().turn();
    spot = transfer.spot();
    hasMargin = !plan.lacksMargin();
    openFingers = moves.getLast().state().fingers();
    closedFingers = carrying.state().fingers();
    boolean picks = transfer.picked() != null;
    reach = picks ? new Motion(lookup, moves.getFirst(), plan.start(), grasp, -1) : null;
    carry = new Motion(lookup, carrying, picks ? grasp : plan.start(), spot, -1);
    back = new Motion(lookup, moves.getLast(), spot, plan.goal(), -1);
  }

  /** Which object it takes: the place in the list that {@link Planner#placeAll} was given, or 0. */
  public int index() {
    return index;
  }

  /** The name of the grasp that it takes. */
  public String grasp() {
    return grasp;
  }

  /** The radians by which the grasp is turned about the object's z axis. */
  public double turn() {
    return turn;
  }

  /**
   * Whether it has room for later reports that differ from the question's within the tolerances.
   */
  public boolean hasMargin() {
    return hasMargin;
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

  /**
   * From where the arm starts to the grasp.
   *
   * @throws IllegalStateException if the planner was {@linkplain Planner#holding holding} the
   *     object
   */
  public Motion reachMotion() {
    if (reach == null) {
      throw new IllegalStateException("the object is in the hand, so begin with carryMotion()");
    }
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
