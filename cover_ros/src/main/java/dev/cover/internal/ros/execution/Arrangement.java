package dev.cover.internal.ros.execution;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a request's obstacles are, for as long as its motion lasts. A pose that the request gave
 * stands until a newer one is perceived.
 */
final class Arrangement {
  private final WorldStateMonitor world;
  private final Perception perception;
  private final List<Movable> obstacles;
  private final List<ObstacleObservation> given;
  private final long since;

  /**
   * Made by {@link WorldStateMonitor#follow}.
   *
   * @param given one for each obstacle, in the base frame, or none
   * @param since the ROS time of the request
   */
  Arrangement(
      WorldStateMonitor world,
      Perception perception,
      List<Movable> obstacles,
      List<ObstacleObservation> given,
      long since) {
    this.world = world;
    this.perception = perception;
    this.obstacles = obstacles;
    this.given = given;
    this.since = since;
  }

  /** The request's own poses, or none. */
  List<ObstacleObservation> given() {
    return given;
  }

  /** What a plan is to be found for: the request's own poses, or else those that are perceived. */
  List<ObstacleObservation> asked() throws RefusedException {
    return given.isEmpty() ? current() : given;
  }

  /** One of those, however old; null if there is none. */
  @Nullable ObstacleObservation lastAsked(int obstacle) {
    return given.isEmpty() ? lastKnown(obstacle) : given.get(obstacle);
  }

  /** Every obstacle. Throws if a pose is missing or stale. */
  List<ObstacleObservation> current() throws RefusedException {
    List<ObstacleObservation> all = new ArrayList<>(obstacles.size());
    for (int i = 0; i < obstacles.size(); i++) {
      all.add(current(i));
    }
    return all;
  }

  /** An obstacle by its number in the scene. Throws if its pose is missing or stale. */
  ObstacleObservation current(int obstacle) throws RefusedException {
    return isOverruled(obstacle) ? world.perceived(name(obstacle)) : given.get(obstacle);
  }

  /** The best that is known of an obstacle, however old; null if nothing is. */
  @Nullable ObstacleObservation lastKnown(int obstacle) {
    try {
      return isOverruled(obstacle) ? perception.latest(name(obstacle)) : given.get(obstacle);
    } catch (RefusedException unknown) {
      return given.isEmpty() ? null : given.get(obstacle);
    }
  }

  /**
   * As {@link #lastKnown}, but a perceived absence does not replace a pose, which may be hidden.
   */
  @Nullable ObstacleObservation lastSighting(int obstacle) throws RefusedException {
    ObstacleObservation last = lastKnown(obstacle);
    if (last == null || last.X_FS() != null || !last.error().isEmpty() || !isOverruled(obstacle)) {
      return last;
    }
    return perception
        .beforeAbsence(name(obstacle))
        .filter(seen -> given.isEmpty() || seen.stamp().received() > since)
        .orElse(null);
  }

  private boolean isOverruled(int obstacle) {
    return given.isEmpty() || perception.heardSince(name(obstacle), since);
  }

  private String name(int obstacle) {
    return obstacles.get(obstacle).name();
  }
}
