package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.planning.ArmModel;
import dev.cover.internal.ros.planning.PathGuard;

/** The motion of an ordinary task. */
final class PathMotion implements ProvedMotion {
  private final Plan plan;
  private final WorldStateMonitor world;
  private final PathGuard guard;
  private final PathGuard contacts;

  PathMotion(Plan plan, WorldStateMonitor world) {
    this.plan = plan;
    this.world = world;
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
    guard.check(world.updated(plan), timed, from);
  }

  @Override
  public boolean wouldTouch(Trajectory timed, double from, double to) {
    return contacts.isBlocked(world.lastKnown(plan), timed, from, to);
  }

  @Override
  public MotionResult result(ResultCode code, String message, MotionResult.Run run) {
    return plan.result(code, message, run);
  }
}
