package dev.cover.ros.perception;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The latest report of each obstacle. Reports are moved into the base frame when they are read, not
 * when they arrive, so a fast detector costs little and a transform may come late. Thread-safe.
 */
public final class Perception {
  /** How many reports of one obstacle may await their transforms. */
  private static final int MOST_WAITING = 256;

  private final Transforms transforms;
  private Map<String, Track> tracks = Map.of();
  private Map<String, String> frames = Map.of();
  private String base = "";

  private static final class Track {
    final ArrayDeque<Report> waiting = new ArrayDeque<>();
    @Nullable Report located;
  }

  public Perception(Transforms transforms) {
    this.transforms = transforms;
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

  /** Records a report, and returns whether its obstacle is expected. */
  public synchronized boolean add(Report report) {
    Track track = tracks.get(report.name());
    if (track == null) {
      return false;
    }
    if (needsNoTransform(report)) {
      track.waiting.clear();
      track.located = report;
    } else {
      if (track.waiting.size() == MOST_WAITING) {
        track.waiting.removeFirst();
      }
      track.waiting.add(report);
    }
    return true;
  }

  /** Whether a report of an obstacle has arrived after the given time, usable or not. */
  public synchronized boolean heardSince(String name, long time) {
    Track track = tracks.get(name);
    if (track != null && !track.waiting.isEmpty()) {
      return track.waiting.getLast().stamp().received() > time;
    }
    try {
      return latest(name).stamp().received() > time;
    } catch (Refusal unheard) {
      return false;
    }
  }

  /** The newest report of an obstacle that can be put in the base frame, however old it is. */
  public synchronized Report latest(String name) throws Refusal {
    String frame = frames.get(name);
    if (frame != null) {
      try {
        return locate(new Report(name, frame, Pose.IDENTITY, Stamp.TIMELESS));
      } catch (Refusal unseen) {
        throw new Refusal(Verdict.STALE, unseen.reason());
      }
    }
    Track track = tracks.get(name);
    if (track != null && !track.waiting.isEmpty()) {
      locateWaiting(track);
    }
    if (track == null || track.located == null) {
      throw new Refusal(Verdict.STALE, "no pose of " + name + " has been received");
    }
    return track.located;
  }

  /** The same report in the base frame. */
  public synchronized Report locate(Report report) throws Refusal {
    return tryToLocate(report).orElseThrow(() -> noTransformYet(report));
  }

  private void locateWaiting(Track track) throws Refusal {
    int later = 0;
    for (Report report : track.waiting.reversed()) {
      Optional<Report> located = tryToLocate(report);
      if (located.isPresent()) {
        track.located = located.get();
        // It stays, so that a transform which is corrected or falls silent is noticed.
        while (track.waiting.size() > later + 1) {
          track.waiting.removeFirst();
        }
        return;
      }
      later++;
    }
    if (track.located == null) {
      throw noTransformYet(track.waiting.getLast());
    }
  }

  private Optional<Report> tryToLocate(Report report) throws Refusal {
    Pose X_FS = report.X_FS();
    if (X_FS == null || needsNoTransform(report)) {
      return Optional.of(report);
    }
    if (!X_FS.isRigid()) {
      return Optional.of(report.withProblem("has a pose that is no rigid transform: " + X_FS));
    }
    try {
      return transforms
          .locate(base, report.frame(), report.stamp().given())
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
        || !report.problem().isEmpty()
        || report.frame().isEmpty()
        || Transforms.plain(report.frame()).equals(base);
  }

  private static Refusal noTransformYet(Report report) {
    return Refusal.of(
        Verdict.STALE,
        "/tf has no transform of '%s' for the stamp of %s",
        report.frame(),
        report.name());
  }
}
