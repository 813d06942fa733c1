package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;

/**
 * The newest report of each obstacle, in whatever order they arrive. Reports are moved into the
 * base frame when they are read, not when they arrive, so a fast detector costs little and a
 * transform may come late. Thread-safe.
 */
public final class Perception {
  private final Transforms transforms;
  private final LongSupplier clock;
  private Map<String, Track> tracks = Map.of();
  private Map<String, String> frames = Map.of();
  private String base = "";

  /** The clock limits how long a pose stands in for a newer one that awaits its transform. */
  public Perception(Transforms transforms, LongSupplier clock) {
    this.transforms = transforms;
    this.clock = clock;
  }

  /** Without a clock, no pose stands in for a newer one. */
  public Perception(Transforms transforms) {
    this(transforms, () -> Long.MAX_VALUE);
  }

  /**
   * Says which obstacles matter. What is known of those is kept, unless the base frame changes.
   *
   * @param tfFrames for each obstacle that is followed through TF, its frame
   */
  public synchronized void expect(
      String baseFrame, List<String> names, Map<String, String> tfFrames) {
    Map<String, Track> kept = base.equals(baseFrame) ? tracks : Map.of();
    tracks = new HashMap<>();
    names.forEach(name -> tracks.put(name, kept.getOrDefault(name, new Track())));
    base = baseFrame;
    frames = tfFrames;
  }

  public synchronized void forget() {
    tracks.replaceAll((_, _) -> new Track());
  }

  /** Records a report unless a newer one is known, and returns whether its obstacle is expected. */
  public synchronized boolean add(ObstacleObservation observation) {
    Track track = tracks.get(observation.name());
    if (track != null) {
      track.add(observation, !needsNoTransform(observation));
    }
    return track != null;
  }

  /**
   * Whether something has arrived after the given time that a motion must be checked against,
   * usable or not. Any pose counts, since it may be newer than one that a request gave at that
   * time. Absence counts only if it was also measured after it.
   */
  public synchronized boolean heardSince(String name, long time) {
    String frame = frames.get(name);
    if (frame != null) {
      return transforms.heardSince(base, frame, time);
    }
    Track track = tracks.get(name);
    return track != null && track.heardSince(time);
  }

  /**
   * The newest report of an obstacle that can be put in the base frame, however old it is.
   *
   * @throws RefusedException if there is none, or there is reason to think that it no longer holds
   */
  public synchronized ObstacleObservation latest(String name) throws RefusedException {
    String frame = frames.get(name);
    if (frame != null) {
      return lastSighting(new ObstacleObservation(name, frame, Pose.IDENTITY, Stamp.TIMELESS));
    }
    Track track = tracks.get(name);
    return (track == null ? new Track() : track).latest(name, this::atItsTime, clock.getAsLong());
  }

  /** Where an absent obstacle was last seen, in the base frame. Empty if that is not known. */
  public synchronized Optional<ObstacleObservation> beforeAbsence(String name)
      throws RefusedException {
    Track track = tracks.get(name);
    ObstacleObservation seen = track == null ? null : track.beforeAbsence();
    return seen == null ? Optional.empty() : atItsTime(seen);
  }

  /**
   * The same report in the base frame. A request cannot wait for a transform, so a report without a
   * stamp may use one from just before its receipt.
   */
  public synchronized ObstacleObservation locate(ObstacleObservation observation)
      throws RefusedException {
    Optional<ObstacleObservation> located = atItsTime(observation);
    if (located.isEmpty() && observation.stamp().given() == 0) {
      long earliest = observation.stamp().received() - TransformHistory.MAX_GAP;
      located =
          inBase(observation, Transforms.LATEST)
              .filter(found -> found.stamp().measured() >= earliest);
    }
    return located.orElseThrow(observation::noTransform);
  }

  private ObstacleObservation lastSighting(ObstacleObservation frame) throws RefusedException {
    try {
      ObstacleObservation located =
          inBase(frame, Transforms.LATEST).orElseThrow(frame::noTransform);
      if (transforms.awaitsSince(base, frame.frame())
          < clock.getAsLong() - TransformHistory.MAX_GAP) {
        throw frame.noTransform();
      }
      return located;
    } catch (RefusedException unseen) {
      throw new RefusedException(ResultCode.STALE, unseen.reason());
    }
  }

  private Optional<ObstacleObservation> atItsTime(ObstacleObservation observation)
      throws RefusedException {
    return inBase(observation, observation.stamp().stated());
  }

  private Optional<ObstacleObservation> inBase(ObstacleObservation observation, long time)
      throws RefusedException {
    Pose X_FS = observation.X_FS();
    if (X_FS == null || needsNoTransform(observation)) {
      return Optional.of(observation);
    }
    for (Pose pose : observation.poses()) {
      if (!pose.isRigid()) {
        return Optional.of(
            observation.withProblem("has a pose that is no rigid transform: " + pose));
      }
    }
    try {
      return transforms
          .locate(base, observation.frame(), time)
          .map(
              frame -> {
                boolean timeless = observation.stamp().equals(Stamp.TIMELESS);
                Stamp stamp =
                    timeless ? frame.stamp() : observation.stamp().limitedBy(frame.stamp());
                return new ObstacleObservation(
                    observation.name(),
                    "",
                    frame.X_WF().times(X_FS),
                    stamp,
                    "",
                    observation.more().stream().map(frame.X_WF()::times).toList());
              });
    } catch (RefusedException unknown) {
      throw new RefusedException(
          unknown.code(), observation.name() + " is in an unknown frame: " + unknown.reason());
    }
  }

  private boolean needsNoTransform(ObstacleObservation observation) {
    return observation.X_FS() == null
        || !observation.error().isEmpty()
        || observation.frame().isEmpty()
        || Transforms.plain(observation.frame()).equals(base);
  }
}
