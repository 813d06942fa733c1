package dev.cover.internal.ros.planning;

import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.query.FallbackPlanner;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One search off the roadmap. It shares nothing that changes, so any thread may run it. */
public final class FallbackSearch {
  private final TaskPlanner task;
  private final List<SnappedPose> poses;
  private final double @Nullable [] q;
  private final List<String> ends;
  private final boolean reverse;

  FallbackSearch(
      TaskPlanner task,
      List<SnappedPose> poses,
      double @Nullable [] q,
      List<String> ends,
      boolean reverse) {
    this.task = task;
    this.poses = poses;
    this.q = q;
    this.ends = ends;
    this.reverse = reverse;
  }

  /** Searches until it has a certified motion, or is told to stop. */
  public PlannedTrajectory run(TerminationCondition stop) throws RefusedException {
    TaskRoadmap taskRoadmap = task.lookup().taskRoadmap();
    FallbackPlanner.Result result =
        FallbackPlanner.plan(
            task.scene(), reverse ? swapEnds(taskRoadmap) : taskRoadmap, poses, q, ends, stop);
    Trajectory trajectory = result.trajectory();
    if (trajectory == null) {
      throw new RefusedException(ResultCode.of(result.status()), result.message());
    }
    return new PlannedTrajectory(task, trajectory, result.start(), result.goal(), -1, false);
  }

  /** Only the task and its ends are of use in the result: its paths and trees are left out. */
  private static TaskRoadmap swapEnds(TaskRoadmap taskRoadmap) {
    return new TaskRoadmap(
        taskRoadmap.task(),
        taskRoadmap.goals(),
        taskRoadmap.starts(),
        0,
        List.of(),
        List.of(),
        List.of(),
        taskRoadmap.coverage(),
        List.of(),
        taskRoadmap.growth(),
        taskRoadmap.stopReason());
  }
}
