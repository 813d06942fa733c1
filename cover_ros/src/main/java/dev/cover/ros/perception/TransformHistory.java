package dev.cover.ros.perception;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** One frame's recent poses in its parent, in a ring that makes no garbage once it is full. */
final class TransformHistory {
  /** Samples are thinned to this spacing, so the ring holds at least five seconds. */
  private static final long SPACING = TimeUnit.MILLISECONDS.toNanos(5);

  private static final int CAPACITY = 1024;
  private static final int NUMBERS = 7;

  /** A stamp this far behind the newest means that the sender's clock began again. */
  private static final long RESTART = TimeUnit.SECONDS.toNanos(1);

  final String parent;
  final boolean isStatic;
  private long[] stamps = new long[1];
  private double[] poses = new double[NUMBERS];
  private int newest = -1;
  private int count;
  private long received;

  TransformHistory(String parent, boolean isStatic) {
    this.parent = parent;
    this.isStatic = isStatic;
  }

  void add(Pose X_PF, Stamp stamp) {
    long time = stamp.given() == 0 ? stamp.received() : stamp.given();
    if (isStatic || (count > 0 && time < stamp(0) - RESTART)) {
      count = 0;
      newest = -1;
    }
    if (count > 0 && time < stamp(0)) {
      return;
    }
    if (count < 2 || (time > stamp(0) && stamp(0) - stamp(1) >= SPACING)) {
      if (count == stamps.length && count < CAPACITY) {
        // It has not wrapped yet. Growing on demand keeps frames that are seen once small.
        stamps = Arrays.copyOf(stamps, 2 * count);
        poses = Arrays.copyOf(poses, 2 * count * NUMBERS);
      }
      newest = (newest + 1) % stamps.length;
      count = Math.min(count + 1, stamps.length);
    }
    received = stamp.received();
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
    return isStatic ? Stamp.TIMELESS : new Stamp(stamp(0), received);
  }

  /** The pose at a time. Outside the history it is known only if the frame stood still there. */
  Optional<Pose> at(long time) {
    if (count == 1 || time == stamp(0)) {
      return Optional.of(pose(0));
    }
    if (time > stamp(0)) {
      return Optional.of(pose(0)).filter(pose(1)::equals);
    }
    for (int back = 1; back < count; back++) {
      if (stamp(back) <= time) {
        double share = (double) (time - stamp(back)) / (stamp(back - 1) - stamp(back));
        return Optional.of(pose(back).towards(pose(back - 1), share));
      }
    }
    return Optional.of(pose(count - 1)).filter(pose(count - 2)::equals);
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
