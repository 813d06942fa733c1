package dev.cover;

import dev.cover.internal.query.Lookup;
import dev.cover.internal.query.Query;
import dev.cover.internal.roadmap.StoredRoadmap;
import dev.cover.internal.scene.Task;
import dev.cover.internal.store.RoadmapFile;
import java.nio.file.Path;
import java.util.List;

/** A roadmap, ready for lookups. Immutable: share it between threads. */
public final class Roadmap {
  private final StoredRoadmap data;
  private final List<Lookup> lookups;
  private final List<List<Motion>> motions;

  Roadmap(StoredRoadmap data) {
    this.data = data;
    lookups = data.tasks().stream().map(task -> Lookup.of(data.scene(), task)).toList();
    motions = lookups.stream().map(Lookup::newQuery).map(Motion::allOf).toList();
  }

  /**
   * Loads a file that {@code cover build} wrote.
   *
   * @throws BadInputException if it is unreadable, damaged or of a newer format
   */
  public static Roadmap load(Path file) {
    return new Roadmap(RoadmapFile.read(file));
  }

  /**
   * Writes a file that {@link #load}, the commands and the node can read, replacing any that is
   * there.
   *
   * @throws BadInputException if it cannot be written
   */
  public void save(Path file) {
    RoadmapFile.write(data, file);
  }

  /** The names of the tasks, in the scene's order. */
  public List<String> tasks() {
    return data.scene().tasks().stream().map(Task::name).toList();
  }

  /** The names of the movable obstacles, in the scene's order. */
  public List<String> obstacles() {
    return data.scene().classNames();
  }

  /** The arm's joints, in the order of every configuration. */
  public List<String> jointNames() {
    return data.scene().robot().jointNames();
  }

  /**
   * A new planner for one task, with no obstacle placed yet. The empty name means the first task.
   *
   * @throws BadInputException if there is no such task
   */
  public Planner planner(String task) {
    int index = data.taskIndex(task);
    return new Planner(lookups.get(index).newQuery(), motions.get(index));
  }

  /**
   * A new planner for a task's way back. Its motions are the stored ones run backwards: they start
   * at the task's goals, and their goals are the task's starts.
   *
   * @throws BadInputException if there is no such task
   */
  public Planner reversePlanner(String task) {
    Query query = lookups.get(data.taskIndex(task)).newReverseQuery();
    return new Planner(query, Motion.allOf(query));
  }
}
