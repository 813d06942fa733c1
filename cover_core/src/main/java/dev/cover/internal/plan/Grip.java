package dev.cover.internal.plan;

import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.robot.Arm;
import java.util.List;
import java.util.Objects;

/**
 * The fingers close on an object or let it go, while the arm rests.
 *
 * @param site the name of the grasp at a pick, and of the spot at a place
 * @param load how the object is held while the fingers are closed. An empty hand that only opens
 *     has any of its task's
 * @param standing where the object is while the fingers are open. At a chute it then falls away
 * @param bearers the numbers of the objects on which it stands there
 * @param sweep the empty arm, whose fingers fill all that they pass through
 * @param contacts what that keeps from. The object itself is meant to be touched
 * @param widening the metres by which that gap is proved wider than the clearance, so that a load
 *     may sag
 */
public record Grip(
    String name,
    String site,
    WorkcellState state,
    WorkcellState after,
    Held load,
    SnappedPose standing,
    List<Integer> bearers,
    Arm sweep,
    Contacts contacts,
    double widening)
    implements Segment {

  /** Whether it takes hold of the object. */
  public boolean isGrasp() {
    return after.held() != null;
  }

  /** The widening that the watch allows as it begins. An empty hand must be at its object. */
  public double sagAllowed() {
    return isGrasp() ? 0 : widening;
  }

  /** Whether it is at one of its task's spots, and not where the object stood. */
  public boolean isAtSpot() {
    return name.equals("release") && !site.isEmpty();
  }

  /** Whether the object is gone once it is let go. */
  public boolean isAtChute() {
    return isAtSpot() && state.object(load.object()) == null && after.object(load.object()) == null;
  }

  /**
   * What it makes of another state than its own. However far the object is off its planned pose, it
   * is then off its place in the hand, and the other way round. A grasp needs the object to stand.
   */
  public WorkcellState applyTo(WorkcellState other) {
    Held held = other.held();
    if (isGrasp()) {
      double surplus = Objects.requireNonNull(other.object(load.object())).beyond(standing());
      return other
          .withHand(after.fingers(), load.withExcess(load.excess() + Math.max(0, surplus)))
          .with(load.object(), null);
    }
    WorkcellState opened = other.withHand(after.fingers(), null);
    return held == null || isAtChute()
        ? opened
        : opened.with(
            load.object(), standing().widened(Math.max(0, held.excess() - load.excess())));
  }

  @Override
  public Grip reversed() {
    return new Grip(
        name,
        site,
        /* state= */ after,
        /* after= */ state,
        load,
        standing,
        bearers,
        sweep,
        contacts,
        widening);
  }

  /** The same with the arm's joints in other whole turns. */
  Grip at(double[] q) {
    return new Grip(
        name, site, state.at(q), after.at(q), load, standing, bearers, sweep, contacts, widening);
  }
}
