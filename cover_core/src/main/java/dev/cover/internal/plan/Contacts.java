package dev.cover.internal.plan;

import dev.cover.internal.collision.Obstacles;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.FixedBody;
import java.util.List;

/**
 * How near the arm may come to each thing, during one part of a plan. The planner and the {@link
 * Guard} both take their obstacles from it, so they prove the same. Immutable.
 *
 * <p>The {@code heldExcess} is the {@link Held#excess} of the arm that will be checked, or zero.
 */
public interface Contacts {
  Obstacles fixed(double heldExcess);

  /** An object that stands at a pose, by its number in the question. */
  Obstacles object(int number, SnappedPose pose, double heldExcess);

  /** Whether the hand is at an object, and so as near to it as its grasp puts it. */
  default boolean isAtHand(int number) {
    return false;
  }

  /** In the open, where everything keeps the clearance. The bodies are prepared on each call. */
  record Clear(List<FixedBody> bodies, double clearance) implements Contacts {
    @Override
    public Obstacles fixed(double heldExcess) {
      return new Obstacles(
          bodies.stream().flatMap(body -> Obstacles.piecesOf(body, clearance)).toList());
    }

    @Override
    public Obstacles object(int number, SnappedPose pose, double heldExcess) {
      return Obstacles.of(List.of(pose.enclosing(clearance)));
    }
  }
}
