package dev.cover;

import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.StoredPath;
import dev.cover.internal.roadmap.TaskRoadmap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stored trajectory at full speed, from rest to rest. Immutable. What is certified is the quintic
 * through the position, velocity and acceleration of each two neighbouring points. Joints are
 * numbered as in {@link Roadmap#jointNames}.
 */
public final class Motion {
  private final int path;
  private final String start;
  private final String goal;
  private final Trajectory trajectory;

  private Motion(TaskRoadmap task, int path) {
    StoredPath storedPath = task.paths().get(path);
    this.path = path;
    start = task.starts().get(storedPath.start()).name();
    goal = task.goals().get(storedPath.goal()).name();
    trajectory = storedPath.trajectory();
  }

  static List<Motion> allOf(TaskRoadmap task) {
    return IntStream.range(0, task.paths().size()).mapToObj(r -> new Motion(task, r)).toList();
  }

  /** Its number among the task's paths; the quickest is 0. */
  public int path() {
    return path;
  }

  /** The name of the pose at which it starts. */
  public String start() {
    return start;
  }

  /** The name of the pose at which it ends. */
  public String goal() {
    return goal;
  }

  /** The number of its points. */
  public int points() {
    return trajectory.times().length;
  }

  /** Seconds from the start to a point. */
  public double time(int point) {
    return trajectory.times()[point];
  }

  /** In radians, or metres for a joint that slides. */
  public double position(int point, int joint) {
    return trajectory.positions()[point][joint];
  }

  /** Per second. */
  public double velocity(int point, int joint) {
    return trajectory.velocities()[point][joint];
  }

  /** Per second squared. */
  public double acceleration(int point, int joint) {
    return trajectory.accelerations()[point][joint];
  }
}
