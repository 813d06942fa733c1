package dev.cover.internal.builder.endpoints;

import dev.cover.BadInputException;
import dev.cover.internal.dynamics.Compliance;
import dev.cover.internal.dynamics.InverseDynamics;
import dev.cover.internal.dynamics.Plant;
import dev.cover.internal.retiming.Retimer;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.ArmDynamics;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Refuses a task at one of whose poses a weight is too much, however slowly the arm moves. */
public final class WeightCheck {
  /** Tuning: the advised clearance leaves this much more, for the motion between the poses. */
  private static final double RESERVE = 1.3;

  private WeightCheck() {}

  /** Throws if no configuration of some pose can be held. */
  public static void require(Task task, Terminals terminals) {
    if (task.arm().dynamics().isEmpty()) {
      return;
    }
    List<Terminal> ends =
        Stream.concat(terminals.starts().stream(), terminals.goals().stream()).toList();
    for (NamedPose pose : Stream.concat(task.from().stream(), task.to().stream()).toList()) {
      List<double[]> choices =
          ends.stream().filter(end -> end.name().equals(pose.name())).map(Terminal::q).toList();
      if (choices.isEmpty()) {
        continue;
      }
      Optional<String> problem =
          problem(task.arm(), choices, ends.stream().map(Terminal::q).toList(), 0);
      if (problem.isPresent()) {
        throw new BadInputException(
            "%s: at the pose %s of the task %s, %s"
                .formatted(
                    pose.origin(),
                    Text.quote(pose.name()),
                    Text.quote(task.name()),
                    problem.get()));
      }
    }
  }

  /**
   * Why an arm with known masses can hold none of some configurations, with the remedy.
   *
   * @param all the configurations that an advised clearance must suit
   * @param widening the most by which a gap may be proved wider than the clearance there
   */
  public static Optional<String> problem(
      Arm arm, List<double[]> choices, List<double[]> all, double widening) {
    Plant plant = Plant.of(arm);
    return choices.stream().allMatch(q -> overload(plant, q).isPresent())
        ? overload(plant, choices.getFirst())
        : plant.controller().flatMap(controller -> sag(plant, controller, choices, all, widening));
  }

  private static Optional<String> overload(Plant plant, double[] q) {
    ArmDynamics dynamics = plant.dynamics().orElseThrow();
    InverseDynamics model = new InverseDynamics(plant.robot(), dynamics);
    double[] torques = new double[q.length];
    model.place(q);
    model.addWeight(torques);
    for (int j = 0; j < q.length; j++) {
      double limit = dynamics.drives().get(j).maxTorque();
      if (Math.abs(torques[j]) >= Retimer.LIMIT_FRACTION * limit) {
        return Optional.of(
            String.format(
                Locale.ROOT,
                "weight alone needs an effort of %.1f, too much for the limit of %s of %s; lighten the load, or check the URDF's masses and effort limits",
                Math.abs(torques[j]),
                Numbers.show(limit),
                Text.quote(plant.robot().joints().get(j).name())));
      }
    }
    return Optional.empty();
  }

  private static Optional<String> sag(
      Plant plant,
      PdController controller,
      List<double[]> choices,
      List<double[]> all,
      double widening) {
    double least =
        choices.stream()
            .map(q -> Compliance.leastDeviation(plant, q))
            .min(Comparator.naturalOrder())
            .orElseThrow();
    if (least < Retimer.CLEARANCE_FRACTION * (controller.maxDeviation() + widening)) {
      return Optional.empty();
    }
    double worst =
        all.stream().mapToDouble(q -> Compliance.leastDeviation(plant, q)).max().orElseThrow();
    double mass = plant.dynamics().orElseThrow().load().mass();
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%s the arm %.1f mm off its path however slowly it moves, which a clearance of %s does not allow; set 'clearance: %.3f', or raise the controller's stiffness%s",
            mass > 0
                ? "the sag under " + Numbers.show(mass) + " kg, with friction, takes"
                : "friction alone takes",
            1e3 * least,
            Numbers.show(controller.maxDeviation()),
            Math.ceil(1e3 * RESERVE * worst / Retimer.CLEARANCE_FRACTION) / 1e3,
            mass > 0 && !controller.feedforward() ? ", or use feedforward" : ""));
  }
}
