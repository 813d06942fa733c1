package dev.cover.internal.cycle;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.plan.Held;
import dev.cover.internal.plan.Move;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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

  /** A view of a plan that begins at a start. */
  public static Cycle of(
      Plan plan, ContactRules rules, List<Terminal> starts, List<Terminal> goals) {
    Plan.Transfer transfer = plan.transfers().getFirst();
    Held held = transfer.held();
    List<Step> steps = new ArrayList<>();
    for (Move move : plan.moves()) {
      ArmShape shape = move.state().held() == null ? rules.empty : rules.holding(held);
      steps.add(
          new Step(
              Step.Kind.values()[steps.size()],
              move.state().fingers(),
              shape,
              move.trajectory(),
              move.leading().metres(),
              move.trailing().metres()));
    }
    return new Cycle(
        starts.stream().map(Terminal::name).toList().indexOf(plan.start()),
        goals.stream().map(Terminal::name).toList().indexOf(plan.goal()),
        held.grasp(),
        held.turn(),
        rules.job.spots().stream()
            .filter(s -> s.name().equals(transfer.spot()))
            .findFirst()
            .orElseThrow(),
        Objects.requireNonNull(transfer.picked()).xyzYaw(),
        transfer.placed().xyzYaw(),
        held.X_TO(),
        steps);
  }

  public Step step(Step.Kind kind) {
    return steps.get(kind.index);
  }

  /** The seconds of motion at full speed, without those that the fingers take. */
  public double duration() {
    return steps.stream().mapToDouble(step -> step.trajectory().duration()).sum();
  }
}
