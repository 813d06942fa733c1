package dev.cover.internal.ros.execution;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.retiming.JointProjection;
import dev.cover.internal.retiming.Timed;
import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.retiming.TrajectoryProjection;
import dev.cover.internal.robot.JointSpace;
import dev.cover.internal.robot.Turns;
import dev.cover.internal.ros.perception.JointStates;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.Arrays;

/** Follows the joint states along one trajectory. */
final class ArmTracker {
  /** Seconds searched behind the last place and ahead of the command, for noise and clock skew. */
  private static final double SEARCH_MARGIN = 0.05;

  private final ArmModel model;
  private final Timed motion;
  private final Trajectory timed;
  private final JointProjection projection;
  private JointStates.Sample sample;
  private TrajectoryProjection nearest = new TrajectoryProjection(0, 0);
  private double fingerError;
  private double maxDeviation;
  private boolean hasLeftStart;
  private boolean isLocated;
  private boolean isOnPath = true;

  ArmTracker(ArmModel model, Timed motion, JointStates.Sample sample) {
    this.model = model;
    this.motion = motion;
    timed = motion.trajectory();
    this.sample = turned(sample, timed.positions()[0]);
    projection = new JointProjection(timed);
  }

  /** Takes a measurement, given the place that the controller has reached. */
  void update(JointStates.Sample reading, double fingers, double commandPlace) {
    JointStates.Sample measured = turned(reading, q());
    boolean isUnchanged = isLocated && fingers == fingerError && Arrays.equals(q(), measured.q());
    sample = measured;
    if (isUnchanged) {
      return;
    }
    isLocated = true;
    fingerError = fingers;
    double from = Math.min(nearest.time(), commandPlace) - SEARCH_MARGIN;
    double to = commandPlace + SEARCH_MARGIN;
    JointProjection.Match match = projection.find(q(), from, to, nearest.time());
    nearest =
        match.isExact()
            ? new TrajectoryProjection(match.time(), 0)
            : TrajectoryProjection.within(timed, model.deviation(), q(), from, to);
    isOnPath = isNear(place());
    if (!isOnPath) {
      TrajectoryProjection anywhere = TrajectoryProjection.on(timed, model.deviation(), q());
      nearest = anywhere.deviation() < nearest.deviation() ? anywhere : nearest;
      isOnPath = isNear(place());
    }
    maxDeviation = Math.max(maxDeviation, deviation());
    hasLeftStart = hasLeftStart || !isNear(0);
  }

  private JointStates.Sample turned(JointStates.Sample reading, double[] near) {
    return new JointStates.Sample(Turns.near(model.robot(), reading.q(), near), reading.measured());
  }

  /** The newest reading, in the trajectory's turns even if the driver wraps. */
  double[] q() {
    return sample.q();
  }

  /** The ROS time of the newest measurement. */
  long measured() {
    return sample.measured();
  }

  /** Seconds into the trajectory. */
  double place() {
    return nearest.time();
  }

  /** The same, from 0 to 1. */
  double progress() {
    return timed.duration() > 0 ? place() / timed.duration() : 1;
  }

  /** In metres; lag along the path does not count. */
  double deviation() {
    return nearest.deviation() + fingerError;
  }

  double maxDeviation() {
    return maxDeviation;
  }

  boolean isOnPath() {
    return isOnPath;
  }

  String whyOffPath() {
    return model.whyNotNear(
        q(),
        Trajectories.position(timed, place()),
        fingerError,
        motion.wideningAt(place()),
        "its path");
  }

  boolean hasLeftStart() {
    return hasLeftStart;
  }

  /** Whether the arm is clearly short of a place on the trajectory. */
  boolean isBehind(double place) {
    return place() < place && !isNear(place);
  }

  /** Whether the arm is as near to the end as a next step needs. Only a load may sag further. */
  boolean isAtEnd() {
    double end = timed.duration();
    return model.arm().held().isPresent()
        ? isNear(end)
        : model.isNear(q(), Trajectories.position(timed, end), fingerError, 0);
  }

  /** Whether the arm is within the gap that was proved at a place. */
  private boolean isNear(double place) {
    return model.isNear(
        q(), Trajectories.position(timed, place), fingerError, motion.wideningAt(place));
  }

  /** The greatest difference of any joint from a configuration. */
  double jointError(double[] target) {
    return JointSpace.maxDifference(q(), Turns.near(model.robot(), target, q()));
  }
}
