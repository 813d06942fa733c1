package dev.cover.internal.ros.planning;

import dev.cover.internal.query.CycleQuery;
import dev.cover.internal.query.Lookup;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.scene.Scene;
import java.util.List;

/** A roadmap, ready to serve. Thread-safe. */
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

  /** The task with a name, which must be of a kind. For an empty name it is the default one. */
  public TaskPlanner task(Request.Kind kind, String name) throws RefusedException {
    TaskPlanner task =
        name.isEmpty() && kind.picks()
            ? tasks.stream().filter(one -> one.kind() == kind).findFirst().orElse(tasks.getFirst())
            : named(name);
    if (task.kind() != kind) {
      throw new RefusedException(ResultCode.INVALID, whyNot(kind, task));
    }
    return task;
  }

  private static String whyNot(Request.Kind kind, TaskPlanner task) {
    return switch (task.kind()) {
      case MOTION ->
          "the task " + task.name() + " has no pick and place; ask ~/plan or ~/move for it";
      case JOB -> "the task " + task.name() + " is a job; ask ~/plan_job or ~/run_job for it";
      case PICK_PLACE ->
          kind == Request.Kind.MOTION
              ? CycleQuery.noSingleMotion(task.task()).message()
              : "the task "
                  + task.name()
                  + " has no moves; ask ~/plan_pick_place or ~/pick_place for it";
    };
  }

  private TaskPlanner named(String name) throws RefusedException {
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
