package dev.cover.internal.ros.planning;

import dev.cover.internal.query.Lookup;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.scene.Scene;
import java.util.List;

/** A roadmap, ready to serve. It and its tasks belong to one thread at a time. */
public final class LoadedRoadmap {
  private final Scene scene;
  private final List<TaskPlanner> tasks;

  public LoadedRoadmap(StoredRoadmap roadmap) {
    scene = roadmap.scene();
    tasks = roadmap.tasks().stream().map(task -> new TaskPlanner(Lookup.of(scene, task))).toList();
  }

  public Scene scene() {
    return scene;
  }

  public List<TaskPlanner> tasks() {
    return tasks;
  }

  /** The pick-and-place task with a name, or the first for an empty name. */
  public TaskPlanner cycleTask(String name) throws RefusedException {
    TaskPlanner task =
        name.isEmpty()
            ? tasks.stream()
                .filter(TaskPlanner::picksAndPlaces)
                .findFirst()
                .orElse(tasks.getFirst())
            : task(name);
    if (!task.picksAndPlaces()) {
      throw RefusedException.of(
          ResultCode.INVALID,
          "the task %s has no pick and place; ask ~/plan or ~/move for it",
          task.name());
    }
    return task;
  }

  /** The task with a name, or the first for an empty name. */
  public TaskPlanner task(String name) throws RefusedException {
    for (TaskPlanner task : tasks) {
      if (name.isEmpty() || task.name().equals(name)) {
        return task;
      }
    }
    List<String> names = tasks.stream().map(TaskPlanner::name).toList();
    throw RefusedException.of(
        ResultCode.INVALID, "unknown task '%s': the roadmap has %s", name, names);
  }
}
