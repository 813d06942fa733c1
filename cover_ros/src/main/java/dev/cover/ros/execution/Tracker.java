package dev.cover.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.ros.planning.TaskPlanner;
import dev.cover.ros.timing.Nearest;
import dev.cover.ros.timing.Trajectories;

/** Follows the measured arm along one trajectory. */
final class Tracker {
  /** Seconds searched behind the last place and ahead of the command, for noise and clock skew. */
  private static final double SEARCH_MARGIN = 0.05;

  private final TaskPlanner task;
  private final Trajectory timed;
  private double[] q;
  private Nearest place = new Nearest(0, 0);
  private double fingerError;
  private double maxDeviation;
  private boolean hasLeftStart;

  Tracker(TaskPlanner task, Trajectory timed, double[] q) {
    this.task = task;
    this.timed = timed;
    this.q = q;
  }

  /** Takes a measurement, given the time that the controller has reached. */
  void update(double[] measured, double fingers, double commandTime) {
    q = measured;
    fingerError = fingers;
    double from = Math.min(place.time(), commandTime) - SEARCH_MARGIN;
    place = Nearest.within(timed, task.deviation(), q, from, commandTime + SEARCH_MARGIN);
    if (!isOnPath()) {
      Nearest anywhere = Nearest.on(timed, task.deviation(), q);
      place = anywhere.deviation() < place.deviation() ? anywhere : place;
    }
    maxDeviation = Math.max(maxDeviation, deviation());
    hasLeftStart = hasLeftStart || !isNear(timed.positions()[0]);
  }

  /** Seconds into the trajectory. */
  double time() {
    return place.time();
  }

  double share() {
    return timed.duration() > 0 ? place.time() / timed.duration() : 1;
  }

  /** In metres; lag along the path does not count. */
  double deviation() {
    return place.deviation() + fingerError;
  }

  double maxDeviation() {
    return maxDeviation;
  }

  boolean isOnPath() {
    return isNear(Trajectories.position(timed, place.time()));
  }

  String whyOffPath() {
    return task.whyNotNear(q, Trajectories.position(timed, place.time()), fingerError, "its path");
  }

  boolean hasLeftStart() {
    return hasLeftStart;
  }

  /** Whether the arm is clearly short of a time on the trajectory. */
  boolean isBehind(double time) {
    return place.time() < time && !isNear(Trajectories.position(timed, time));
  }

  /** Whether a motion that begins at a configuration could start from here. */
  boolean isNear(double[] target) {
    return task.isNear(q, target, fingerError);
  }

  /** The greatest difference of any joint from a configuration. */
  double jointError(double[] target) {
    double most = 0;
    for (int j = 0; j < q.length; j++) {
      most = Math.max(most, Math.abs(q[j] - target[j]));
    }
    return most;
  }
}
