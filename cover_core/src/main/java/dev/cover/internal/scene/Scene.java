package dev.cover.internal.scene;

import dev.cover.internal.robot.PdController;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Optional;

/**
 * A cell. It refers to no file, so a roadmap can hold it whole.
 *
 * @param name the scene file's name, without its folder
 * @param source the scene file's text
 * @param clearance the least gap to any obstacle or fixed body, in metres
 */
public record Scene(
    String name,
    String source,
    Robot robot,
    double clearance,
    List<Movable> movable,
    List<Task> tasks) {

  /** The controller that every task's motions are timed for, if there is one. */
  public Optional<PdController> controller() {
    return tasks.getFirst().arm().controller();
  }
}
