package dev.cover.internal.ros.pickplace;

import dev.cover.internal.cycle.Step;
import java.util.Locale;
import java.util.Optional;

/** The parts of a cycle, in order. Motions and the gripper take turns. */
public enum Stage {
  REACH(Step.Kind.REACH),
  GRASP(Step.Kind.REACH),
  CARRY(Step.Kind.CARRY),
  RELEASE(Step.Kind.CARRY),
  RETURN(Step.Kind.RETURN);

  /** The step that it runs, or at whose end the arm rests meanwhile. */
  final Step.Kind step;

  Stage(Step.Kind step) {
    this.step = step;
  }

  /** The name in messages, such as {@code reach}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean movesArm() {
    return this != GRASP && this != RELEASE;
  }

  /** The next in a direction, if there is one. */
  Optional<Stage> next(boolean isForward) {
    return switch (this) {
      case REACH -> isForward ? Optional.of(GRASP) : Optional.empty();
      case GRASP -> Optional.of(isForward ? CARRY : REACH);
      case CARRY -> Optional.of(isForward ? RELEASE : GRASP);
      case RELEASE -> Optional.of(isForward ? RETURN : CARRY);
      case RETURN -> isForward ? Optional.empty() : Optional.of(RELEASE);
    };
  }
}
