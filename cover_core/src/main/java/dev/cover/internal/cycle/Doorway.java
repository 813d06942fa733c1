package dev.cover.internal.cycle;

import dev.cover.internal.plan.Contacts;
import dev.cover.internal.plan.Move;
import dev.cover.internal.robot.JointSpace;
import java.util.Comparator;
import java.util.List;

/**
 * One end of a move: a configuration at rest, and the proved stretch between it and the open.
 *
 * @param name of the pose, the grasp or the spot
 * @param contacts under which the stretch was proved
 * @param margin that it is known to have, in tolerances
 * @param widest that a corridor may be where the arm rests, in metres
 */
record Doorway(String name, Stretch stretch, Contacts contacts, double margin, double widest)
    implements Router.Target {
  Doorway(String name, Stretch stretch, Contacts contacts, double margin) {
    this(name, stretch, contacts, margin, Double.POSITIVE_INFINITY);
  }

  Doorway narrowedTo(double widening) {
    return new Doorway(name, stretch, contacts, margin, widening);
  }

  /** One that is itself in the open. */
  static Doorway inTheOpen(String name, double[] q, Passage passage) {
    return new Doorway(name, Stretch.none(passage.checker().robot(), q), passage.contacts(), 0);
  }

  static Router.Targets<Doorway> anyOf(List<Doorway> all) {
    return q -> all.stream().min(Comparator.comparingDouble(d -> JointSpace.distance(d.exit(), q)));
  }

  /** Where a route may begin or end. */
  double[] exit() {
    return stretch.path().waypoints().getLast();
  }

  Move.End end() {
    return new Move.End(stretch.metres(), contacts);
  }

  @Override
  public Doorway doorway() {
    return this;
  }
}
