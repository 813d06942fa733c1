package dev.cover.internal.plan;

import dev.cover.internal.roadmap.SnappedPose;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arm, the fingers, what the hand holds, and where the objects stand. Immutable.
 *
 * @param fingers their opening; NaN if the arm has none
 * @param held null for an empty hand
 * @param objects by their number in the question. One that is absent or in the hand is null
 */
public record WorkcellState(
    double[] joints, double fingers, @Nullable Held held, List<@Nullable SnappedPose> objects) {

  /** Null unless the object stands in the cell. */
  public @Nullable SnappedPose object(int number) {
    return number < objects.size() ? objects.get(number) : null;
  }

  public WorkcellState at(double[] q) {
    return new WorkcellState(q, fingers, held, objects);
  }

  public WorkcellState among(List<@Nullable SnappedPose> others) {
    return new WorkcellState(joints, fingers, held, others);
  }

  public WorkcellState withHand(double opening, @Nullable Held load) {
    return new WorkcellState(joints, opening, load, objects);
  }

  /** The same with one object at a pose, or nowhere. */
  public WorkcellState with(int number, @Nullable SnappedPose pose) {
    List<@Nullable SnappedPose> changed = new ArrayList<>(objects);
    changed.addAll(Collections.nCopies(Math.max(0, number + 1 - changed.size()), null));
    changed.set(number, pose);
    return among(Collections.unmodifiableList(changed));
  }
}
