package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Grip;
import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Segment;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Task;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the rest of a course against the belief. A place on the present leg is given as a share of
 * its time, which is the same at any speed.
 */
final class PlanWatch {
  private final List<Segment> segments;
  private final Task task;
  private final Guard guard;
  private final Belief belief;
  private int leg;

  /** The time on the present leg from which the hand may hide the object that it is to grasp. */
  private double approachBegins;

  PlanWatch(Course course, Belief belief) {
    segments = course.segments();
    task = course.trail().task().task();
    this.belief = belief;
    guard = new Guard(segments);
  }

  /** Proves a course for its request's reports, and leaves the belief alone. */
  static void requireFreeOfReports(Course course) throws RefusedException {
    List<Movable> obstacles = course.trail().task().scene().movable();
    List<ObstacleObservation> observations = course.reports().asked();
    WorkcellState state = course.segments().getFirst().state();
    for (int i = 0; i < obstacles.size(); i++) {
      state = state.with(i, PoseSlots.snap(obstacles.get(i), observations.get(i)));
    }
    Guard.Hazard hazard = new Guard(course.segments()).check(state, 0, 0).orElse(null);
    if (hazard != null) {
      throw refusal(hazard);
    }
  }

  private static RefusedException refusal(Guard.Hazard hazard) {
    ResultCode code =
        switch (hazard.cause()) {
          case BLOCKED -> ResultCode.PATH_BLOCKED;
          case MOVED -> ResultCode.OBJECT_MOVED;
          case HAND -> ResultCode.NOT_AT_START;
        };
    return new RefusedException(code, hazard.message());
  }

  void enter(int next) {
    leg = next;
    approachBegins =
        nextGrasp() != null && segments.get(leg) instanceof Move move ? move.trailingBegins() : 0;
  }

  /** Throws unless enough is known, and all is proved from a place on. */
  void requireSafe(double from) throws RefusedException {
    Segment segment = segments.get(leg);
    belief.requireKnown();
    if (segment instanceof Move move) {
      belief.hand().requireFor(move);
    }
    Grip grasp = nextGrasp();
    if (grasp != null && Math.max(0, seconds(from)) < approachBegins) {
      belief.requireInSight(grasp.load().object());
    }
    Guard.Hazard hazard = guard.check(believed(), leg, seconds(from)).orElse(null);
    if (hazard != null) {
      // A job goes on by itself when one of its own objects has moved, in whatever way.
      boolean isOwn =
          task.isJob()
              && task.moves().stream()
                  .anyMatch(
                      move ->
                          move.isFor(hazard.blocker())
                              || (hazard.blocker() >= 0 && move.standsOn(hazard.blocker())));
      throw isOwn
          ? new RefusedException(ResultCode.OBJECT_MOVED, hazard.message())
          : refusal(hazard);
    }
  }

  /** Whether the arm would touch an object between two places, by the best that is known. */
  boolean wouldTouch(double from, double to) {
    return guard.wouldTouch(believed(), leg, seconds(from), seconds(to));
  }

  private WorkcellState believed() {
    WorkcellState planned = segments.get(leg).state();
    return belief.at(planned.joints(), planned.fingers());
  }

  private @Nullable Grip nextGrasp() {
    return leg + 1 < segments.size() && segments.get(leg + 1) instanceof Grip grip && grip.isGrasp()
        ? grip
        : null;
  }

  private double seconds(double share) {
    return segments.get(leg) instanceof Move move ? share * move.trajectory().duration() : 0;
  }
}
