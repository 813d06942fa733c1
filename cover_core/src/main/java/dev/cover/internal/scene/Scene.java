package dev.cover.internal.scene;

import dev.cover.internal.robot.PdController;
import dev.cover.internal.robot.Robot;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A cell. It refers to no file, so a roadmap can hold it whole.
 *
 * @param name the scene file's name, without its folder
 * @param source the scene file's text
 * @param clearance the least gap to any obstacle or fixed body, in metres
 * @param movable every object that can be there at once. Its place here is its <em>number</em>
 * @param workcell boxes outside which the node ignores what is reported; none if it ignores nothing
 */
public record Scene(
    String name,
    String source,
    Robot robot,
    double clearance,
    List<Movable> movable,
    List<Task> tasks,
    List<Region> workcell) {

  /** One in which no report is ignored. */
  public Scene(
      String name,
      String source,
      Robot robot,
      double clearance,
      List<Movable> movable,
      List<Task> tasks) {
    this(name, source, robot, clearance, movable, tasks, List.of());
  }

  /** The controller that every task's motions are timed for, if there is one. */
  public Optional<PdController> controller() {
    return tasks.getFirst().arm().controller();
  }

  /** The first object of each of the scene's entries. */
  public List<Movable> classes() {
    return movable.stream().filter(one -> one.index() == 0).toList();
  }

  public List<String> classNames() {
    return classes().stream().map(Movable::className).toList();
  }

  /** The numbers of the objects of a class, or of the one with that name. None if it is unknown. */
  public int[] numbersOf(String key) {
    return IntStream.range(0, movable.size())
        .filter(i -> movable.get(i).className().equals(key) || movable.get(i).name().equals(key))
        .toArray();
  }

  /** Whether an object with its frame at a point counts as there. */
  public boolean isInWorkcell(double x, double y, double z) {
    return workcell.isEmpty() || workcell.stream().anyMatch(box -> !box.excludes(x, y, z));
  }
}
