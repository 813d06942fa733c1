package dev.cover;

import dev.cover.internal.cycle.Step;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.CycleAnswer;
import dev.cover.internal.query.Lookup;
import java.util.Objects;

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

  Cycle(Lookup lookup, CycleAnswer answer) {
    var cycle = Objects.requireNonNull(answer.cycle());
    grasp = cycle.grasp().name();
    spot = cycle.spot().name();
    openFingers = cycle.step(Step.Kind.REACH).fingers();
    closedFingers = cycle.step(Step.Kind.CARRY).fingers();
    reach = motion(lookup, cycle.step(Step.Kind.REACH), answer.start(), grasp);
    carry = motion(lookup, cycle.step(Step.Kind.CARRY), grasp, spot);
    back = motion(lookup, cycle.step(Step.Kind.RETURN), spot, answer.goal());
  }

  private static Motion motion(Lookup lookup, Step step, String from, String to) {
    return new Motion(
        lookup, new Answer(Status.SOLVED, "", from, to, -1, step.trajectory()), step.arm());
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
