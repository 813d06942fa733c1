package dev.cover.ros.planning;

import dev.cover.internal.motion.TerminationCondition;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.roadmap.OffRoadmap;
import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One search off the roadmap. It shares nothing that changes, so any thread may run it. */
public final class ScratchSearch {
  private final TaskPlanner task;
  private final List<SnappedPose> poses;
  private final double @Nullable [] q;
  private final List<String> ends;
  private final boolean reverse;

  ScratchSearch(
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
  public Course run(TerminationCondition stop) throws Refusal {
    TaskRoadmap roadmap = task.lookup().roadmap();
    OffRoadmap.Result result =
        OffRoadmap.plan(task.scene(), reverse ? swapEnds(roadmap) : roadmap, poses, q, ends, stop);
    Trajectory trajectory = result.trajectory();
    if (trajectory == null) {
      throw new Refusal(Verdict.of(result.status()), result.message());
    }
    return new Course(task, trajectory, result.start(), result.goal(), -1, false);
  }

  /** Only the task and its ends are of use in the result: its paths and trees are left out. */
  private static TaskRoadmap swapEnds(TaskRoadmap roadmap) {
    return new TaskRoadmap(
        roadmap.task(),
        roadmap.goals(),
        roadmap.starts(),
        0,
        List.of(),
        List.of(),
        List.of(),
        roadmap.coverage(),
        List.of(),
        roadmap.growth(),
        roadmap.stopReason());
  }
}
