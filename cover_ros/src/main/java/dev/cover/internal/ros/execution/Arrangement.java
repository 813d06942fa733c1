package dev.cover.internal.ros.execution;

import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Perception;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
  private final Identifier identifier;

  /** Gives one object, by its number, its share of a report of a class with a count. */
  interface Identifier {
    ObstacleObservation identify(int number, ObstacleObservation report);
  }

  /**
   * Made by {@link WorldStateMonitor#follow}.
   *
   * @param given for each object its class's, in the base frame; or none
   * @param since the ROS time of the request
   */
  Arrangement(
      WorldStateMonitor world,
      Perception perception,
      List<Movable> obstacles,
      List<ObstacleObservation> given,
      long since) {
    this(
        world,
        perception,
        obstacles,
        given,
        since,
        (number, report) ->
            report.ofOne(obstacles.get(number).name(), obstacles.get(number).index()));
  }

  private Arrangement(
      WorldStateMonitor world,
      Perception perception,
      List<Movable> obstacles,
      List<ObstacleObservation> given,
      long since,
      Identifier identifier) {
    this.identifier = identifier;
    this.world = world;
    this.perception = perception;
    this.obstacles = obstacles;
    this.given = given;
    this.since = since;
  }

  /** The same, but objects that are alike are not simply numbered as they were listed. */
  Arrangement identifiedBy(Identifier other) {
    return new Arrangement(world, perception, obstacles, given, since, other);
  }

  boolean isGiven() {
    return !given.isEmpty();
  }

  /** The request's own poses, or none. */
  List<ObstacleObservation> given() {
    List<ObstacleObservation> each = new ArrayList<>(given.size());
    for (int i = 0; i < given.size(); i++) {
      each.add(own(i, given.get(i)));
    }
    return each;
  }

  /** What a plan is to be found for: the request's own poses, or else those that are perceived. */
  List<ObstacleObservation> asked() throws RefusedException {
    return given.isEmpty() ? current() : given();
  }

  /** One of those, however old; null if there is none. */
  @Nullable ObstacleObservation lastAsked(int obstacle) {
    return given.isEmpty() ? lastKnown(obstacle) : own(obstacle, given.get(obstacle));
  }

  /** What is perceived, with some objects that are not, where nothing is seen in their stead. */
  List<ObstacleObservation> currentWith(List<SnappedPose> unseen) throws RefusedException {
    List<SnappedPose> rest = new ArrayList<>(unseen);
    List<ObstacleObservation> all = new ArrayList<>();
    for (int i = 0; i < obstacles.size(); i++) {
      String kind = obstacles.get(i).className();
      SnappedPose own =
          rest.stream()
              .filter(pose -> pose.obstacle().className().equals(kind))
              .findFirst()
              .orElse(null);
      ObstacleObservation seen = own == null || obstacles.get(i).isCounted() ? current(i) : null;
      if (own != null && (seen == null || (seen.X_FS() == null && seen.error().isEmpty()))) {
        rest.remove(own);
        seen = PoseSlots.reportOf(own);
      }
      all.add(Objects.requireNonNull(seen));
    }
    if (!rest.isEmpty()) {
      throw RefusedException.of(
          ResultCode.INVALID,
          "%s %s",
          rest.getFirst().obstacle().className(),
          ObjectBeliefs.TOO_MANY);
    }
    return all;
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
    return own(
        obstacle,
        isOverruled(obstacle)
            ? world.fresh(world.latest(obstacles.get(obstacle)))
            : given.get(obstacle));
  }

  /** The best that is known of an obstacle, however old; null if nothing is. */
  @Nullable ObstacleObservation lastKnown(int obstacle) {
    try {
      return own(
          obstacle,
          isOverruled(obstacle) ? world.latest(obstacles.get(obstacle)) : given.get(obstacle));
    } catch (RefusedException unknown) {
      return given.isEmpty() ? null : own(obstacle, given.get(obstacle));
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
    if (obstacles.get(obstacle).isCounted()) {
      return null;
    }
    return perception
        .beforeAbsence(name(obstacle))
        .filter(seen -> given.isEmpty() || seen.stamp().received() > since)
        .orElse(null);
  }

  private ObstacleObservation own(int obstacle, ObstacleObservation report) {
    return obstacles.get(obstacle).isCounted() && report.error().isEmpty()
        ? identifier.identify(obstacle, report)
        : report;
  }

  private boolean isOverruled(int obstacle) {
    return given.isEmpty() || perception.heardSince(name(obstacle), since);
  }

  private String name(int obstacle) {
    return obstacles.get(obstacle).className();
  }
}
