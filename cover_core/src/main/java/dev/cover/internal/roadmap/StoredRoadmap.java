package dev.cover.internal.roadmap;

import dev.cover.BadInputException;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Spelling;
import java.util.ArrayList;
import java.util.List;

/**
 * Everything in a roadmap file.
 *
 * @param tasks in the order of the scene's tasks
 */
public record StoredRoadmap(Scene scene, long seed, List<TaskRoadmap> tasks) {
  /** The tasks that only move, in the same order. */
  public List<PathRoadmap> pathTasks() {
    return tasks.stream()
        .filter(PathRoadmap.class::isInstance)
        .map(PathRoadmap.class::cast)
        .toList();
  }

  /**
   * The number of the task of this name; the empty name means the first.
   *
   * @throws BadInputException if there is none
   */
  public int taskIndex(String name) {
    return taskIndex(scene, name);
  }

  public static int taskIndex(Scene scene, String name) {
    List<String> names = new ArrayList<>();
    for (Task task : scene.tasks()) {
      names.add(task.name());
    }
    if (!name.isEmpty() && !names.contains(name)) {
      throw new BadInputException(Spelling.unknown("task", name, names));
    }
    return Math.max(0, names.indexOf(name));
  }
}
