package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.Step;
import dev.cover.internal.ros.planning.ArmModel;
import java.util.EnumMap;
import java.util.Map;

/**
 * How far a cycle has got. It outlasts a stop, so that the client can go on or put the object back.
 * It is used under the execution manager's lock.
 */
final class CycleState {
  /** Where the arm is on the step of its stage. */
  enum Position {
    BEGINNING,
    UNDER_WAY,
    END
  }

  /** What is between the fingers. */
  enum Hand {
    EMPTY,
    /** The object is, or may be. */
    HOLDING,
    /** The object fell out during the carry, and is now an obstacle like any other. */
    LOST
  }

  final PlannedCycle planned;
  Stage stage = Stage.REACH;
  Position position = Position.BEGINNING;
  volatile Hand hand = Hand.EMPTY;

  /** Whether the arm has moved the object since the hand last took hold of it. */
  boolean hasCarried;

  /** The ROS time at which the hand let go after a carry. Earlier reports are out of date. */
  long letGoAt = Long.MIN_VALUE;

  private final Map<Step.Kind, ArmModel> models = new EnumMap<>(Step.Kind.class);

  CycleState(PlannedCycle planned) {
    this.planned = planned;
  }

  Step step() {
    return planned.cycle().step(stage.step);
  }

  ArmModel model(Step.Kind kind) {
    return models.computeIfAbsent(
        kind,
        _ ->
            new ArmModel(
                "the step " + kind.label() + " of " + planned.task().name(),
                planned.cycle().step(kind).arm(),
                planned.task().scene().clearance()));
  }

  /** The hand is now empty, or has lost the object, at a ROS time. */
  void letGo(Hand after, long now) {
    letGoAt = hasCarried || after == Hand.LOST ? now : letGoAt;
    hasCarried = false;
    hand = after;
  }

  boolean isHolding() {
    return hand == Hand.HOLDING;
  }
}
