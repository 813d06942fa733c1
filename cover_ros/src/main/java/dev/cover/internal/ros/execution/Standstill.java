package dev.cover.internal.ros.execution;

import dev.cover.internal.retiming.Trajectories;
import dev.cover.internal.robot.JointSpace;

/** Notices that the arm has stopped moving, and what the reference has done since. */
final class Standstill {
  /** Tuning: radians that a joint's reading may wander while it stands. */
  private static final double NOISE = 5e-4;

  /** Tuning: seconds of readings that show a standstill. A 30 Hz relay repeats itself for less. */
  private static final double MIN_DURATION = 0.1;

  /** Tuning: radians that the reference must gain on a standing arm. Friction holds back less. */
  private static final double MIN_GAIN = 0.05;

  private double[] position;
  private double[] standing;
  private double[] referenceThen;
  private double[] reference;
  private long since;
  private long latest;

  /** The last reading at which the reference had not both gone on and left the arm. */
  private long lastTogether;

  Standstill(double[] q, long stamp) {
    position = q;
    standing = q;
    referenceThen = q;
    reference = q;
    since = stamp;
    latest = stamp;
    lastTogether = stamp;
  }

  /** Takes a reading of the arm, with its stamp and where the reference is thought to be. */
  void update(double[] q, long stamp, double[] commanded) {
    position = q;
    reference = commanded;
    latest = stamp;
    if (JointSpace.distance(q, standing) > NOISE || stamp < since) {
      restart();
    }
    if (!hasGained() || JointSpace.distance(reference, q) <= MIN_GAIN) {
      lastTogether = stamp;
    }
  }

  /** Forgets how long the arm has stood. */
  void restart() {
    standing = position;
    referenceThen = reference;
    since = latest;
    lastTogether = latest;
  }

  /** The newest reading. */
  double[] position() {
    return position;
  }

  boolean isStill() {
    return Trajectories.seconds(latest - since) >= MIN_DURATION;
  }

  /** Whether the arm stands while its reference goes on, as after a reflex. */
  boolean isLeftBehind() {
    return isStill() && hasGained();
  }

  /** The same for an arm that had reason to stand, and so is given time to set off. */
  boolean failsToSetOff() {
    return Trajectories.seconds(latest - lastTogether) >= MIN_DURATION;
  }

  private boolean hasGained() {
    return JointSpace.distance(reference, referenceThen) > MIN_GAIN;
  }
}
