package dev.cover.internal.scene;

import dev.cover.internal.description.Franka;
import dev.cover.internal.description.RobotModel;
import dev.cover.internal.robot.PdController;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import dev.cover.internal.text.Value;
import java.util.List;
import java.util.Optional;

/** Reads a scene's {@code controller}. */
final class ControllerEntry {
  static final List<String> KEYS = List.of("stiffness", "damping", "feedforward");

  private ControllerEntry() {}

  static PdController read(Value entry, RobotModel model, double clearance) {
    entry.allowOnly(KEYS);
    Optional<String> massless = model.linkWithoutMass();
    if (massless.isPresent()) {
      throw entry.error(
          "tracking cannot be predicted, since the link "
              + Text.quote(massless.get())
              + " has no mass; give each moving link an <inertial> in the URDF, or leave out"
              + " 'controller'");
    }
    if (clearance == 0) {
      throw entry.error("needs a clearance above 0, since no real arm follows a path exactly");
    }
    Optional<PdController> stock = Franka.stockController(model.robot(), clearance);
    int joints = model.robot().joints().size();
    return new PdController(
        gains(entry, "stiffness", joints, stock.map(PdController::stiffness)),
        gains(entry, "damping", joints, stock.map(PdController::damping)),
        entry.find("feedforward").map(Value::flag).orElse(false),
        clearance);
  }

  private static double[] gains(Value entry, String key, int joints, Optional<double[]> stock) {
    if (entry.find(key).isEmpty()) {
      return stock.orElseThrow(
          () ->
              entry.error(
                  "needs '%s', a list of %d numbers; only a Franka has stock gains"
                      .formatted(key, joints)));
    }
    double[] gains = entry.get(key).numbers(joints);
    for (double gain : gains) {
      if (gain <= 0) {
        throw entry.get(key).error("each must be above 0, but one is " + Numbers.show(gain));
      }
    }
    return gains;
  }
}
