package dev.cover.internal.ros.execution;

import static dev.cover.internal.ros.execution.Faults.NEVER;
import static dev.cover.internal.ros.execution.Faults.maybe;

import java.util.SplittableRandom;

/**
 * What goes wrong with the objects, the camera, the hand and the clients in one run, beside the
 * controller's {@link Faults}. Times are in milliseconds. A new one has none.
 */
final class Mishaps {
  /** What the camera says of an object that it cannot see. */
  enum Hiding {
    NONE,
    ABSENT,
    SILENT
  }

  /** The time constant with which an arm that is told to hold springs back. Zero stops it dead. */
  int settling;

  // The camera.
  int detectorPeriod = 30;

  /** The share of an object's tolerance by which a report may be off. */
  double noise;

  Hiding underHand = Hiding.NONE;
  Hiding inHand = Hiding.NONE;
  Hiding afterSlip = Hiding.NONE;
  boolean hidesSpots;

  /** How long an object that has moved is still seen, before it is hidden. */
  int glimpse;

  int blindAt = NEVER;

  // The objects.
  int shiftAt = NEVER;

  /** Counted while the arm carries the object. */
  int slipAfter = NEVER;

  // The hand.
  boolean reportsFingers;
  int fingersStopAt = NEVER;
  int fingersStopFor;

  /** Whether the gripper is a position controller, and not Franka's. */
  boolean answersWithPosition;

  /** The chance that a command meets a fault. */
  double gripperFaults;

  // The clients.
  int moreRequests;
  int intrusionAt = NEVER;
  int leaveAt = NEVER;

  // The node.
  int detours;
  int killAt = NEVER;

  /** The chances that it is killed between two requests, and that a kill damages its state file. */
  double kills;

  double damages;

  /** The chance that the next request is any at all, and not one that makes sense. */
  double whim;

  // The chances of what a person does between two requests.
  double nudges;
  double obstructs;
  double covers;
  double swaps;
  double guides;
  double clears;

  /** Each kind is left out of many runs, or one of the commoner would end them all early. */
  static Mishaps random(SplittableRandom random, int duration, boolean hasHand) {
    Mishaps m = new Mishaps();
    m.settling = random.nextBoolean() ? 0 : random.nextInt(3, 30);
    m.noise = random.nextInt(3) > 0 ? 0 : Math.min(1, random.nextDouble(1.5));
    m.blindAt = maybe(random, 0.08, duration);
    m.intrusionAt = maybe(random, 0.2, duration);
    m.leaveAt = maybe(random, 0.05, duration);
    m.moreRequests = hasHand ? random.nextInt(1, 5) : random.nextInt(2);
    m.whim = often(random, 0.4);
    m.covers = often(random, 0.25);
    m.swaps = often(random, 0.25);
    m.guides = often(random, 0.3);
    if (hasHand) {
      m.detectorPeriod = random.nextBoolean() ? 50 : 100;
      m.underHand = any(random);
      m.inHand = any(random);
      m.afterSlip = any(random);
      m.hidesSpots = random.nextInt(4) == 0;
      m.glimpse = random.nextInt(4) == 0 ? 0 : random.nextInt(600);
      m.shiftAt = maybe(random, 0.25, random.nextBoolean() ? duration / 5 : duration);
      m.slipAfter = maybe(random, 0.3, random.nextBoolean() ? 150 : 900);
      m.reportsFingers = random.nextDouble() < 0.75;
      m.fingersStopAt = m.reportsFingers ? maybe(random, 0.2, duration) : NEVER;
      m.fingersStopFor = random.nextBoolean() ? NEVER : random.nextInt(2000);
      m.answersWithPosition = random.nextInt(4) == 0;
      m.gripperFaults = random.nextInt(4) == 0 ? 0.3 : 0;
      m.nudges = often(random, 0.35);
      m.obstructs = often(random, 0.2);
      m.clears = often(random, 0.1);
      m.detours = random.nextInt(3);
      m.killAt = maybe(random, 0.15, duration);
      m.kills = often(random, 0.15);
      m.damages = often(random, 0.2);
    }
    return m;
  }

  /** From now on, the cell only keeps its ways: what its camera hides, and its noise. */
  void end() {
    blindAt = shiftAt = slipAfter = intrusionAt = leaveAt = killAt = NEVER;
    fingersStopAt = NEVER;
    gripperFaults = 0;
    whim = 0;
  }

  private static double often(SplittableRandom random, double shareOfRuns) {
    return random.nextDouble() < shareOfRuns ? 0.7 : 0;
  }

  private static Hiding any(SplittableRandom random) {
    return Hiding.values()[random.nextInt(Hiding.values().length)];
  }

  @Override
  public String toString() {
    return Faults.differences(this, new Mishaps());
  }
}
