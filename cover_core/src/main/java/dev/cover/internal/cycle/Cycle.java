package dev.cover.internal.cycle;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A proved pick and place. Each step runs from rest to rest and begins where the last ended. The
 * fingers close after the first, and open after the second. Immutable.
 *
 * @param start its number among the task's starts; {@code goal} among its goals
 * @param turn of the grasp, about the object's z axis
 * @param picked x, y, z and yaw of the object where it stands; {@code placed} on its spot
 * @param X_TO the object in the tool's frame, while it is held
 * @param steps reach, carry and return
 */
public record Cycle(
    int start,
    int goal,
    PickAndPlace.Grasp grasp,
    double turn,
    PickAndPlace.Spot spot,
    double[] picked,
    double[] placed,
    AffineTransformMatrix3D X_TO,
    List<Step> steps) {

  public Step step(Step.Kind kind) {
    return steps.get(kind.index);
  }

  /** The same, {@linkplain Trajectory#turnedTo turned to} begin at a reading. */
  public Cycle turnedTo(double[] q) {
    List<Step> turned = new ArrayList<>();
    double[] from = q;
    for (Step step : steps) {
      Trajectory trajectory = step.trajectory().turnedTo(step.arm().robot(), from);
      turned.add(
          new Step(
              step.kind(),
              step.fingers(),
              step.shape(),
              trajectory,
              step.leading(),
              step.trailing()));
      from = trajectory.positions()[trajectory.times().length - 1];
    }
    return new Cycle(start, goal, grasp, turn, spot, picked, placed, X_TO, List.copyOf(turned));
  }

  /** The seconds of motion at full speed, without those that the fingers take. */
  public double duration() {
    return steps.stream().mapToDouble(step -> step.trajectory().duration()).sum();
  }
}
