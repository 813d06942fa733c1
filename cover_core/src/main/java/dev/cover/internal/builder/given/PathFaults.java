package dev.cover.internal.builder.given;

import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.Contact;
import dev.cover.internal.collision.ContactAdvice;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.robot.JointRanges;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Says where a polyline made elsewhere leaves the joint ranges or meets a fixed body. */
final class PathFaults {
  private static final String REPLAN = "Plan it again for this scene";

  private final TaskContext context;
  private final CollisionChecker checker;

  PathFaults(TaskContext context) {
    this.context = context;
    checker = new CollisionChecker(context.world);
  }

  /** The first fault and its remedies. */
  Optional<String> first(List<double[]> waypoints) {
    for (int i = 0; i < waypoints.size(); i++) {
      double[] q = waypoints.get(i);
      String place = "at waypoint " + (i + 1) + ", ";
      Optional<String> fault =
          JointRanges.violation(checker.robot(), q)
              .map(violation -> violation + ". " + REPLAN)
              .or(() -> checker.contact(q).map(this::advise))
              .map(place::concat);
      if (i > 0 && fault.isEmpty() && !checker.isFree(Curve.line(waypoints.get(i - 1), q))) {
        fault = Optional.of(along(Curve.line(waypoints.get(i - 1), q), i));
      }
      if (fault.isPresent()) {
        return fault;
      }
    }
    return Optional.empty();
  }

  /** Halves towards the first part of a line that is not free. */
  private String along(Curve line, int waypoint) {
    double from = 0;
    double[] q = new double[line.start().length];
    Optional<Contact> contact = Optional.empty();
    double at = 0;
    for (double width = 0.5; width > 1e-7 && contact.isEmpty(); width /= 2) {
      at = from + width;
      line.at(at, q);
      contact = checker.contact(q);
      from = checker.isFree(line.between(from, at)) ? at : from;
    }
    return String.format(
        Locale.ROOT,
        "%.0f %% of the way from waypoint %d to %d, %s",
        100 * at,
        waypoint,
        waypoint + 1,
        contact.map(this::advise).orElse("it is too near its clearance to prove. " + REPLAN));
  }

  private String advise(Contact contact) {
    return ContactAdvice.on(contact, REPLAN, context.scene, context.task);
  }
}
