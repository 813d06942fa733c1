package dev.cover.internal.cycle;

import java.util.function.Supplier;

/**
 * Why one search moved nothing.
 *
 * @param isGraspable whether the four stretches of some grasp were free
 */
record Failure(Obstructions obstructions, boolean isGraspable, Supplier<String> explanation) {
  /** One that no obstacle is blamed for. */
  static Failure of(String message) {
    return new Failure(new Obstructions(), false, () -> message);
  }
}
