package dev.cover.internal.query;

import dev.cover.internal.plan.Plan;
import dev.cover.internal.roadmap.CycleRoadmap;
import dev.cover.internal.roadmap.PathRoadmap;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.text.Spelling;
import java.util.List;

/** One task made ready for lookups. Immutable: share it, and give each thread a {@link Query}. */
public sealed interface Lookup permits PathLookup, CycleLookup {
  static Lookup of(Scene scene, TaskRoadmap task) {
    return switch (task) {
      case PathRoadmap paths -> new PathLookup(scene, paths);
      case CycleRoadmap cycles -> new CycleLookup(scene, cycles);
    };
  }

  Scene scene();

  TaskRoadmap taskRoadmap();

  /** One whose question has every obstacle missing, and allows any start and goal. */
  Query newQuery();

  /**
   * The same for the way back: its starts are the task's goals, and its goals the task's starts.
   */
  Query newReverseQuery();

  /** Plans that stand for the task's motions: those stored, or those for so many arrangements. */
  List<Plan> typicalPlans(int arrangements);

  /** The number of a movable obstacle, or -1 if the scene has none of that name. */
  default int obstacleIndex(String name) {
    List<Movable> obstacles = scene().movable();
    for (int i = 0; i < obstacles.size(); i++) {
      if (obstacles.get(i).name().equals(name)) {
        return i;
      }
    }
    return -1;
  }

  /** The message for a name that {@link #obstacleIndex} does not know. */
  default String unknownObstacle(String name) {
    return Spelling.unknown("obstacle", name, scene().classNames());
  }
}
