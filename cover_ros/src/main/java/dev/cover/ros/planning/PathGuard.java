package dev.cover.ros.planning;

import dev.cover.internal.collision.Checker;
import dev.cover.internal.collision.Placed;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.Placement;
import dev.cover.internal.roadmap.Query;
import dev.cover.internal.roadmap.Signatures;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import dev.cover.ros.perception.Report;
import dev.cover.ros.timing.Trajectories;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Says whether what is left of one motion is still free. A lookup settles most new poses. When it
 * does not, the remainder is checked exactly, so a pose that jitters across the border of a cell,
 * or an obstacle that moves in behind the arm, causes no stop.
 */
public final class PathGuard {
  private final Course course;
  private final Query query;
  private final double clearance;

  /** The last report of each obstacle that passed. The remainder only shrinks, so it still does. */
  private final @Nullable Report[] passed;

  /** One that asks for the scene's clearance. */
  public PathGuard(Course course) {
    this(course, course.task().scene().clearance());
  }

  /** One that asks for a clearance in metres, which is no more than the scene's. */
  public PathGuard(Course course, double clearance) {
    this.course = course;
    this.clearance = clearance;
    query = course.task().lookup().newQuery();
    passed = new Report[course.task().scene().movable().size()];
  }

  /**
   * Refuses a pose that cannot be used or that is too near the remainder.
   *
   * @param reports in the base frame and in the order of the scene's obstacles
   * @param timed the course at any speed
   * @param from seconds into {@code timed}
   */
  public void check(List<Report> reports, Trajectory timed, double from) throws Refusal {
    for (int i = 0; i < passed.length; i++) {
      check(i, reports.get(i), timed, from, timed.duration());
    }
  }

  /** Whether a pose is too near the part between two times. One that cannot be used is not. */
  public boolean isBlocked(List<Report> reports, Trajectory timed, double from, double to) {
    for (int i = 0; i < passed.length; i++) {
      try {
        check(i, reports.get(i), timed, from, to);
      } catch (Refusal refusal) {
        if (refusal.verdict() == Verdict.PATH_BLOCKED) {
          return true;
        }
      }
    }
    return false;
  }

  private void check(int obstacle, Report report, Trajectory timed, double from, double to)
      throws Refusal {
    Report last = passed[obstacle];
    if (last != null && report.error().isEmpty() && Objects.equals(last.X_FS(), report.X_FS())) {
      return;
    }
    Placement placement = query.obstacle(obstacle);
    Placements.set(placement, report);
    boolean isClear =
        report.X_FS() == null
            || (course.path() >= 0 && !Signatures.has(query.signature(obstacle), course.path()));
    if (!isClear) {
      checkExactly(placement, Trajectories.curves(timed, from, to));
    }
    passed[obstacle] = report;
  }

  private void checkExactly(Placement placement, List<Curve> curves) throws Refusal {
    double[] pose = placement.snapped();
    Placed placed = placement.snappedPose().enclosing(clearance);
    Checker checker = new Checker(course.task().armAlone().with(List.of(placed)));
    for (Curve curve : curves) {
      if (!checker.isFree(curve)) {
        throw Refusal.of(
            Verdict.PATH_BLOCKED,
            "%s at [%.3f, %.3f, %.3f] blocks the rest of the path",
            placement.obstacle().name(),
            pose[0],
            pose[1],
            pose[2]);
      }
    }
  }
}
