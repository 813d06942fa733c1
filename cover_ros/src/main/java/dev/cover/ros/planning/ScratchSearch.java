package dev.cover.ros.planning;

import dev.cover.internal.collision.Placed;
import dev.cover.internal.collision.World;
import dev.cover.internal.motion.ScratchPlanner;
import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Scene;
import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One search off the roadmap. It shares nothing that changes, so any thread may run it. */
public final class ScratchSearch {
  private final TaskPlanner task;
  private final List<double @Nullable []> poses;
  private final double @Nullable [] q;
  private final List<String> ends;
  private final boolean reverse;

  ScratchSearch(
      TaskPlanner task,
      List<double @Nullable []> poses,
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
  public Course run(BooleanSupplier stop) throws Refusal {
    TaskRoadmap roadmap = task.lookup().roadmap();
    Scene scene = task.scene();
    List<Placed> placed = new ArrayList<>();
    for (int i = 0; i < poses.size(); i++) {
      if (poses.get(i) != null) {
        placed.add(Placed.of(scene.movable().get(i), poses.get(i), scene.clearance()));
      }
    }
    List<Terminal> known = reverse ? roadmap.goals() : roadmap.starts();
    List<Terminal> starts = q == null ? known : List.of(new Terminal("", q));
    List<Terminal> goals =
        (reverse ? roadmap.starts() : roadmap.goals())
            .stream().filter(goal -> ends.isEmpty() || ends.contains(goal.name())).toList();
    ScratchPlanner.Planned planned =
        ScratchPlanner.plan(
                World.of(task.task(), scene.clearance()).with(placed),
                starts.stream().map(Terminal::q).toList(),
                goals.stream().map(Terminal::q).toList(),
                1,
                stop)
            .orElseThrow(() -> new Refusal(Verdict.UNCOVERED, "no path was found in time"));
    String start = starts.get(planned.start()).name();
    return new Course(
        task, planned.trajectory(), start, goals.get(planned.goal()).name(), -1, false);
  }
}
