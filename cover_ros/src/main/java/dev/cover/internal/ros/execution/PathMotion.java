package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.PathGuard;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The motion of an ordinary task. */
final class PathMotion implements ProvedMotion {
  private final Plan plan;
  private final Arrangement arrangement;
  private final PathGuard guard;
  private final PathGuard contacts;

  PathMotion(Plan plan, WorldStateMonitor world) throws RefusedException {
    this.plan = plan;
    MotionRequest request = plan.request();
    arrangement =
        world.follow(
            plan.plannedTrajectory().task().lookup(), request.arrangement(), request.received());
    guard = new PathGuard(plan.plannedTrajectory());
    contacts = new PathGuard(plan.plannedTrajectory(), 0);
  }

  @Override
  public ArmModel model() {
    return plan.plannedTrajectory().task().model();
  }

  @Override
  public Trajectory trajectory() {
    return plan.plannedTrajectory().trajectory();
  }

  @Override
  public String goal() {
    return plan.plannedTrajectory().goal();
  }

  @Override
  public void requireFree(Trajectory timed, double from) throws RefusedException {
    List<ObstacleObservation> current = new ArrayList<>();
    for (int i = 0; i < plan.observations().size(); i++) {
      current.add(arrangement.current(i));
    }
    guard.check(current, timed, from);
  }

  @Override
  public boolean wouldTouch(Trajectory timed, double from, double to) {
    List<ObstacleObservation> known = new ArrayList<>(plan.observations());
    for (int i = 0; i < known.size(); i++) {
      known.set(i, Objects.requireNonNullElse(arrangement.lastKnown(i), known.get(i)));
    }
    return contacts.isBlocked(known, timed, from, to);
  }

  @Override
  public MotionResult result(ResultCode code, String message, MotionResult.Run run) {
    return plan.result(code, message, run);
  }
}
