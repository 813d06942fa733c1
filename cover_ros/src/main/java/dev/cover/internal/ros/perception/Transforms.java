package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The tree of frames from {@code /tf} and {@code /tf_static}, under tf2's rules. Thread-safe. */
public final class Transforms {
  /** As a time: that of the frame's last sighting for which all its links are known. */
  static final long LATEST = Long.MIN_VALUE;

  private static final int MAX_FRAMES = 1024;

  private final Map<String, TransformHistory> byChild = new HashMap<>();

  /** A frame's pose in the base frame, and the age of the oldest transform on the way. */
  record Located(Pose X_WF, Stamp stamp) {}

  /** The links from a frame, and from the base, up to where they meet. */
  private record Chain(List<TransformHistory> aboveFrame, List<TransformHistory> aboveBase) {
    /** The first is the nearest to the frame, so its samples are the frame's sightings. */
    List<TransformHistory> moving() {
      return Stream.concat(aboveFrame.stream(), aboveBase.stream())
          .filter(link -> !link.isStatic)
          .toList();
    }
  }

  /** A frame's name as tf2 knows it, without a leading slash. */
  static String plain(String frame) {
    return frame.startsWith("/") ? frame.substring(1) : frame;
  }

  /** Records a child frame's pose in its parent unless it is late; returns whether it is valid. */
  public synchronized boolean add(
      String parentFrame, String childFrame, Pose X_PF, Stamp stamp, boolean isStatic) {
    String parent = plain(parentFrame);
    String child = plain(childFrame);
    if (parent.isEmpty() || child.isEmpty() || parent.equals(child) || !X_PF.isRigid()) {
      return false;
    }
    TransformHistory history = byChild.get(child);
    if (history == null && byChild.size() >= MAX_FRAMES && !forgetOldest()) {
      return false;
    }
    if (history != null && !isStatic && !history.admits(stamp)) {
      return true;
    }
    if (history == null || history.isStatic != isStatic || !history.parent.equals(parent)) {
      history = new TransformHistory(parent, isStatic);
      byChild.put(child, history);
    }
    history.add(X_PF, stamp);
    return true;
  }

  /** Forgets all but the static transforms, which are not sent again. */
  public synchronized void forgetMoving() {
    byChild.values().removeIf(history -> !history.isStatic);
  }

  /**
   * Where a frame was at a time, which may be {@link #LATEST}.
   *
   * @return empty if a moving link has no transform for that time
   * @throws RefusedException if nothing joins the frames
   */
  synchronized Optional<Located> locate(String base, String frame, long time)
      throws RefusedException {
    Chain chain = chain(base, frame);
    List<TransformHistory> moving = chain.moving();
    long at = time == LATEST && !moving.isEmpty() ? lastSighting(moving) : time;
    long common = time == LATEST ? at : Long.MAX_VALUE;
    long received = Long.MAX_VALUE;
    for (TransformHistory link : moving) {
      common = Math.min(common, link.latest().given());
      received = Math.min(received, link.latest().received());
    }
    Stamp stamp = moving.isEmpty() ? Stamp.TIMELESS : new Stamp(common, received);
    Optional<Pose> X_RW = compose(chain.aboveBase(), at);
    return compose(chain.aboveFrame(), at)
        .flatMap(X_RF -> X_RW.map(pose -> new Located(pose.inverse().times(X_RF), stamp)));
  }

  /**
   * The time of a frame's first sighting that awaits other links; the greatest long if none does.
   */
  synchronized long awaitsSince(String base, String frame) throws RefusedException {
    List<TransformHistory> moving = chain(base, frame).moving();
    return moving.isEmpty() ? Long.MAX_VALUE : moving.getFirst().sampleAfter(lastSighting(moving));
  }

  /** Whether a frame was sighted after a time, usably or not. A fixed one is always in sight. */
  synchronized boolean heardSince(String base, String frame, long time) {
    List<TransformHistory> links = new ArrayList<>();
    try {
      climb(plain(frame), links);
      List<TransformHistory> moving = chain(base, frame).moving();
      return moving.isEmpty() || moving.getFirst().heardSince(time);
    } catch (RefusedException unjoined) {
      return links.stream()
          .filter(link -> !link.isStatic)
          .limit(1)
          .anyMatch(link -> link.heardSince(time));
    }
  }

  private static long lastSighting(List<TransformHistory> moving) {
    long known = moving.stream().mapToLong(TransformHistory::horizon).min().orElseThrow();
    return moving.getFirst().sampleUpTo(known);
  }

  private Chain chain(String base, String frame) throws RefusedException {
    List<TransformHistory> aboveFrame = new ArrayList<>();
    List<TransformHistory> aboveBase = new ArrayList<>();
    if (!climb(plain(frame), aboveFrame).equals(climb(base, aboveBase))) {
      throw RefusedException.of(
          ResultCode.INVALID, "no transform on /tf or /tf_static joins '%s' to '%s'", frame, base);
    }
    while (!aboveFrame.isEmpty()
        && !aboveBase.isEmpty()
        && aboveFrame.getLast().equals(aboveBase.getLast())) {
      aboveFrame.removeLast();
      aboveBase.removeLast();
    }
    return new Chain(aboveFrame, aboveBase);
  }

  /** Collects the links above a frame, and returns the root. */
  private String climb(String frame, List<TransformHistory> links) throws RefusedException {
    String at = frame;
    for (TransformHistory link = byChild.get(at); link != null; link = byChild.get(at)) {
      if (links.size() > byChild.size()) {
        throw RefusedException.of(
            ResultCode.INVALID, "the transforms above '%s' form a loop", frame);
      }
      links.add(link);
      at = link.parent;
    }
    return at;
  }

  private static Optional<Pose> compose(List<TransformHistory> upwards, long time) {
    Pose X_RF = Pose.IDENTITY;
    for (TransformHistory link : upwards) {
      Optional<Pose> step = link.at(time);
      if (step.isEmpty()) {
        return step;
      }
      X_RF = step.get().times(X_RF);
    }
    return Optional.of(X_RF);
  }

  /** Some detectors name a new frame for every sighting. */
  private boolean forgetOldest() {
    return byChild.values().stream()
        .filter(history -> !history.isStatic)
        .min(Comparator.comparingLong(history -> history.latest().received()))
        .map(byChild.values()::remove)
        .orElse(false);
  }
}
