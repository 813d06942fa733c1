package dev.cover.internal.ros.perception;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/** One frame's recent poses in its parent, in a ring that makes no garbage once it is full. */
final class TransformHistory {
  /**
   * Tuning: the longest silence of a moving link that is bridged, in nanoseconds, whether by
   * interpolation or by letting an older pose stand in.
   */
  static final long MAX_GAP = TimeUnit.MILLISECONDS.toNanos(500);

  /** Samples are thinned to about this spacing, so the ring holds several seconds. */
  private static final long SPACING = TimeUnit.MILLISECONDS.toNanos(5);

  private static final int CAPACITY = 1024;
  private static final int NUMBERS = 7;

  final String parent;
  final boolean isStatic;
  private long[] stamps = new long[1];
  private double[] poses = new double[NUMBERS];
  private int newest = -1;
  private int count;
  private Stamp latest = Stamp.TIMELESS;

  /** The receipt of a sample that may be newer than those kept, until a newer one comes. */
  private OptionalLong doubted = OptionalLong.empty();

  TransformHistory(String parent, boolean isStatic) {
    this.parent = parent;
    this.isStatic = isStatic;
  }

  /** Whether a sample that has just arrived is news. If nobody can tell, the link is in doubt. */
  boolean admits(Stamp stamp) {
    Stamp.Order order = isStatic ? Stamp.Order.NEWER : stamp.after(latest);
    if (order == Stamp.Order.UNKNOWN) {
      doubted = OptionalLong.of(stamp.received());
    } else if (order == Stamp.Order.NEWER) {
      doubted = OptionalLong.empty();
    }
    return order == Stamp.Order.NEWER || order == Stamp.Order.SIMULTANEOUS;
  }

  /** Records an admitted sample. One that is stamped before the others begins a new history. */
  void add(Pose X_PF, Stamp stamp) {
    long time = stamp.stated();
    if (isStatic || (count > 0 && time < stamp(0))) {
      count = 0;
      newest = -1;
    }
    if (count == 0 || (time > stamp(0) && (count == 1 || !isCrowded(time)))) {
      if (count == stamps.length && count < CAPACITY) {
        // It has not wrapped yet. Growing on demand keeps frames that are seen once small.
        stamps = Arrays.copyOf(stamps, 2 * count);
        poses = Arrays.copyOf(poses, 2 * count * NUMBERS);
      }
      newest = (newest + 1) % stamps.length;
      count = Math.min(count + 1, stamps.length);
    }
    latest = isStatic ? Stamp.TIMELESS : new Stamp(time, stamp.received());
    stamps[newest] = time;
    int at = newest * NUMBERS;
    poses[at] = X_PF.x();
    poses[at + 1] = X_PF.y();
    poses[at + 2] = X_PF.z();
    poses[at + 3] = X_PF.qx();
    poses[at + 4] = X_PF.qy();
    poses[at + 5] = X_PF.qz();
    poses[at + 6] = X_PF.qw();
  }

  Stamp latest() {
    return latest;
  }

  boolean heardSince(long time) {
    return doubted.orElse(latest.received()) > time;
  }

  /**
   * The last time for which the pose is known. A link that stands still holds until its next sample
   * is overdue, since some are published only once a second.
   */
  long horizon() {
    if (isStatic) {
      return Long.MAX_VALUE;
    }
    boolean standsStill = count > 1 && pose(0).equals(pose(1));
    return standsStill ? stamp(0) + 2 * (stamp(0) - stamp(1)) : stamp(0);
  }

  /** The time of the last sample that is not after a time, or else of the first that is kept. */
  long sampleUpTo(long time) {
    return stamp(Math.min(samplesAfter(time), count - 1));
  }

  /** The time of the first sample after a time; the greatest long if there is none. */
  long sampleAfter(long time) {
    int later = samplesAfter(time);
    return later == 0 ? Long.MAX_VALUE : stamp(later - 1);
  }

  /** The pose at a time; empty outside the history, and where the link moved during a silence. */
  Optional<Pose> at(long time) {
    if (isStatic) {
      return Optional.of(pose(0));
    }
    int back = samplesAfter(time);
    if (doubted.isPresent() || back == count || time > horizon()) {
      return Optional.empty();
    }
    Pose before = pose(back);
    if (back == 0 || time == stamp(back) || before.equals(pose(back - 1))) {
      return Optional.of(before);
    }
    long gap = stamp(back - 1) - stamp(back);
    return gap > MAX_GAP
        ? Optional.empty()
        : Optional.of(before.towards(pose(back - 1), (double) (time - stamp(back)) / gap));
  }

  /** Whether a sample at this time should take the place of the newest. */
  private boolean isCrowded(long time) {
    return stamp(0) - stamp(1) < SPACING && time - stamp(0) < SPACING;
  }

  private int samplesAfter(long time) {
    int later = 0;
    while (later < count && stamp(later) > time) {
      later++;
    }
    return later;
  }

  private long stamp(int back) {
    return stamps[Math.floorMod(newest - back, stamps.length)];
  }

  private Pose pose(int back) {
    int at = Math.floorMod(newest - back, stamps.length) * NUMBERS;
    double[] p = poses;
    return new Pose(p[at], p[at + 1], p[at + 2], p[at + 3], p[at + 4], p[at + 5], p[at + 6]);
  }
}
