package dev.cover.internal.ros.execution;

import dev.cover.internal.plan.Guard;
import dev.cover.internal.plan.Plan;
import dev.cover.internal.plan.WorkcellState;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import dev.cover.internal.ros.perception.ObstacleObservation;
import dev.cover.internal.ros.perception.Stamp;
import dev.cover.internal.ros.planning.PoseSlots;
import dev.cover.internal.scene.Movable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How far the reports of each obstacle have lately jumped while it may have stood still. That only
 * keeps a cycle from beginning. It never excuses a report, since a small jump may be a true move.
 */
final class Jitter {
  /** Tuning: how many jumps are kept, and how many of the largest may be true moves. */
  private static final int JUMPS = 40;

  private static final int OUTLIERS = 2;

  /** Tuning: the nanoseconds between two looks at the reports. */
  private static final long PERIOD = 20_000_000;

  private final List<Movable> obstacles;
  private final double[][] jumps;
  private final int[] next;
  private final @Nullable Stamp[] stamps;
  private final @Nullable SnappedPose[] poses;
  private long lookedAt;

  Jitter(List<Movable> obstacles) {
    this.obstacles = obstacles;
    jumps = new double[obstacles.size()][JUMPS];
    next = new int[obstacles.size()];
    stamps = new Stamp[obstacles.size()];
    poses = new SnappedPose[obstacles.size()];
  }

  /** Takes in the reports at a ROS time. Objects with a count have no identity, and are skipped. */
  void update(Arrangement reports, long now) {
    if (Math.abs(now - lookedAt) < PERIOD) {
      return;
    }
    lookedAt = now;
    for (int i = 0; i < obstacles.size(); i++) {
      ObstacleObservation report = obstacles.get(i).isCounted() ? null : reports.lastKnown(i);
      if (report != null && !report.stamp().equals(stamps[i])) {
        stamps[i] = report.stamp();
        add(i, report);
      }
    }
  }

  /** In metres, by the obstacles' numbers. */
  double[] amplitudes() {
    return Arrays.stream(jumps)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[JUMPS - 1 - OUTLIERS])
        .toArray();
  }

  /** Refuses a cycle that jumps of these amplitudes would stop. Its own object is left out. */
  static void requireRoom(Plan cycle, int object, double[] amplitudes) throws RefusedException {
    WorkcellState state = cycle.segments().getFirst().state();
    for (int i = 0; i < amplitudes.length; i++) {
      SnappedPose pose = state.object(i);
      state = pose == null || i == object ? state : state.with(i, pose.widened(amplitudes[i]));
    }
    int blocker =
        new Guard(cycle.segments()).check(state, 0, 0).map(Guard.Hazard::blocker).orElse(-1);
    if (blocker >= 0) {
      throw RefusedException.of(
          ResultCode.PATH_BLOCKED,
          "the reports of %s jump by %.1f mm, and the cycle has no margin for that; move it a"
              + " little, or set detours to begin all the same",
          Objects.requireNonNull(state.object(blocker)).obstacle().name(),
          1e3 * amplitudes[blocker]);
    }
  }

  private void add(int number, ObstacleObservation report) {
    SnappedPose before = poses[number];
    SnappedPose pose;
    try {
      pose = PoseSlots.snap(obstacles.get(number), report);
    } catch (RefusedException unusable) {
      pose = null;
    }
    poses[number] = pose;
    double jump = before == null || pose == null ? Double.POSITIVE_INFINITY : pose.beyond(before);
    if (jump <= 2 * obstacles.get(number).tolerance()) {
      jumps[number][next[number]] = Math.max(0, jump);
      next[number] = (next[number] + 1) % JUMPS;
    }
  }
}
