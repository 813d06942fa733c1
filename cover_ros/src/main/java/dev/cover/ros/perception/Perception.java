package dev.cover.ros.perception;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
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
  public synchronized boolean add(Report report) {
    Track track = tracks.get(report.name());
    if (track != null) {
      track.add(report, !needsNoTransform(report));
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
   * @throws Refusal if there is none, or there is reason to think that it no longer holds
   */
  public synchronized Report latest(String name) throws Refusal {
    String frame = frames.get(name);
    if (frame != null) {
      return lastSighting(new Report(name, frame, Pose.IDENTITY, Stamp.TIMELESS));
    }
    Track track = tracks.get(name);
    return (track == null ? new Track() : track).latest(name, this::atItsTime, clock.getAsLong());
  }

  /**
   * The same report in the base frame. A request cannot wait for a transform, so a report without a
   * stamp may use one from just before its receipt.
   */
  public synchronized Report locate(Report report) throws Refusal {
    Optional<Report> located = atItsTime(report);
    if (located.isEmpty() && report.stamp().given() == 0) {
      long earliest = report.stamp().received() - TransformHistory.MAX_GAP;
      located =
          inBase(report, Transforms.LATEST).filter(found -> found.stamp().measured() >= earliest);
    }
    return located.orElseThrow(report::noTransform);
  }

  private Report lastSighting(Report frame) throws Refusal {
    try {
      Report located = inBase(frame, Transforms.LATEST).orElseThrow(frame::noTransform);
      if (transforms.awaitsSince(base, frame.frame())
          < clock.getAsLong() - TransformHistory.MAX_GAP) {
        throw frame.noTransform();
      }
      return located;
    } catch (Refusal unseen) {
      throw new Refusal(Verdict.STALE, unseen.reason());
    }
  }

  private Optional<Report> atItsTime(Report report) throws Refusal {
    return inBase(report, report.stamp().stated());
  }

  private Optional<Report> inBase(Report report, long time) throws Refusal {
    Pose X_FS = report.X_FS();
    if (X_FS == null || needsNoTransform(report)) {
      return Optional.of(report);
    }
    if (!X_FS.isRigid()) {
      return Optional.of(report.withProblem("has a pose that is no rigid transform: " + X_FS));
    }
    try {
      return transforms
          .locate(base, report.frame(), time)
          .map(
              frame -> {
                boolean timeless = report.stamp().equals(Stamp.TIMELESS);
                Stamp stamp = timeless ? frame.stamp() : report.stamp().limitedBy(frame.stamp());
                return new Report(report.name(), "", frame.X_WF().times(X_FS), stamp);
              });
    } catch (Refusal unknown) {
      throw new Refusal(
          unknown.verdict(), report.name() + " is in an unknown frame: " + unknown.reason());
    }
  }

  private boolean needsNoTransform(Report report) {
    return report.X_FS() == null
        || !report.error().isEmpty()
        || report.frame().isEmpty()
        || Transforms.plain(report.frame()).equals(base);
  }
}
