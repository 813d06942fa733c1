package dev.cover.internal.ros.execution;

import java.lang.reflect.Field;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/**
 * What one cell's controller and network are like, and how they fail. Times are in milliseconds.
 */
final class Faults {
  static final int NEVER = Integer.MAX_VALUE;

  // Ordinary differences between cells, none of which may stop a motion.
  boolean hasAction = true;
  boolean publishesState = true;
  boolean publishesFeedback = true;
  boolean reportsScaling = true;
  boolean splices;
  boolean cancelsPreempted;
  int statePeriod = 10;
  int jointStatePeriod = 10;
  int latency = 1;
  int armDelay;
  int clockLead;
  double scaling = 1;

  /** Whether the driver keeps every reading within half a turn, and the controller knows. */
  boolean wraps;

  /** The controller's interpolate_from_desired_state. */
  boolean glidesFromReference;

  // Messages.
  double lossRate;
  double lateRate;
  int maxLateness;

  // Events, each at a time after the first request.
  int cancelAt = NEVER;
  int shutdownAt = NEVER;
  int obstacleAt = NEVER;
  int haltAt = NEVER;
  int holdAt = NEVER;
  int abortAt = NEVER;
  int rescaleAt = NEVER;
  double laterScaling;
  int silentAt = NEVER;
  int silentFor;

  /** Whether it is silent because it was deactivated, and not because its messages are lost. */
  boolean isDeactivated;

  int deafAt = NEVER;
  int relayFreezesAt = NEVER;
  int clockStopsAt = NEVER;
  int clockGoesBackAt = NEVER;
  int clockSetback;

  /** A cell with any of the ordinary differences, and often with several faults at once. */
  static Faults random(SplittableRandom random, int duration) {
    Faults f = new Faults();
    f.hasAction = random.nextDouble() < 0.8;
    f.publishesState = random.nextDouble() < 0.8;
    f.publishesFeedback = random.nextDouble() < 0.8;
    f.reportsScaling = random.nextBoolean();
    f.statePeriod = new int[] {1, 4, 10, 20}[random.nextInt(4)];
    f.jointStatePeriod = new int[] {5, 10, 33}[random.nextInt(3)];
    f.latency = random.nextInt(5);
    f.armDelay = random.nextBoolean() ? 0 : random.nextInt(80);
    if (f.publishesState) {
      f.clockLead = random.nextDouble() < 0.2 ? random.nextInt(3000) : 0;
      f.scaling = random.nextDouble() < 0.15 ? random.nextDouble(0.4, 1) : 1;
    }
    if (random.nextDouble() < 0.3) {
      f.lossRate = random.nextDouble(0.5);
    }
    if (random.nextDouble() < 0.3) {
      f.lateRate = random.nextDouble(0.3);
      f.maxLateness = 1 + random.nextInt(random.nextBoolean() ? 60 : 600);
    }
    f.cancelAt = maybe(random, 0.45, duration);
    f.shutdownAt = maybe(random, 0.03, duration);
    f.obstacleAt = maybe(random, 0.4, duration);
    f.haltAt = maybe(random, 0.1, duration);
    f.holdAt = maybe(random, 0.07, duration);
    f.abortAt = maybe(random, 0.04, duration);
    f.rescaleAt = random.nextDouble() < 0.03 ? 0 : maybe(random, 0.1, duration);
    f.laterScaling = random.nextBoolean() ? 0 : random.nextDouble(0.3, 1);
    f.silentAt = maybe(random, 0.07, duration);
    f.silentFor = random.nextInt(2500);
    f.deafAt = maybe(random, 0.07, duration);
    f.relayFreezesAt = maybe(random, 0.04, duration);
    f.clockStopsAt = maybe(random, 0.02, duration);
    f.isDeactivated = random.nextBoolean();
    // Lyrical's controller splices, and Humble's ends a pre-empted goal as canceled.
    f.splices = f.hasAction && random.nextDouble() < 0.2;
    f.cancelsPreempted = !f.splices && random.nextDouble() < 0.25;
    return f;
  }

  static int maybe(SplittableRandom random, double chance, int duration) {
    return random.nextDouble() < chance ? random.nextInt(duration) : NEVER;
  }

  @Override
  public String toString() {
    return differences(this, new Faults());
  }

  /** Every field that is not as in a plain cell. */
  static String differences(Object actual, Object plain) {
    StringJoiner changes = new StringJoiner(", ");
    for (Field field : actual.getClass().getDeclaredFields()) {
      try {
        if (!field.get(actual).equals(field.get(plain))) {
          changes.add(field.getName() + "=" + field.get(actual));
        }
      } catch (IllegalAccessException unexpected) {
        throw new LinkageError(field.getName(), unexpected);
      }
    }
    return changes.toString();
  }

  /** Whether the controller, the arm and the network all do as they should. */
  boolean isHealthy() {
    return isHealthyUntil(NEVER - 1);
  }

  boolean isHealthyUntil(int now) {
    int ofController = Math.min(Math.min(holdAt, abortAt), Math.min(rescaleAt, deafAt));
    int ofCell = Math.min(Math.min(relayFreezesAt, clockStopsAt), haltAt);
    return isHeardUntil(now) && Math.min(ofController, ofCell) > now;
  }

  /** Whether every message has come in time. */
  boolean isHeardUntil(int now) {
    return lossRate == 0 && lateRate == 0 && silentAt > now;
  }
}
