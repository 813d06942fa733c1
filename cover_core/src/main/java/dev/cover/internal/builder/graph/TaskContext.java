package dev.cover.internal.builder.graph;

import dev.cover.internal.builder.endpoints.Terminals;
import dev.cover.internal.builder.setup.ArrangementSample;
import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.World;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.Workers;
import dev.cover.internal.planning.TimedPath;
import dev.cover.internal.roadmap.Terminal;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.List;
import java.util.stream.Stream;

/** One task, and all that stays the same while its roadmap grows. Threads share it. */
public final class TaskContext {
  /**
   * Tuning: a start or goal with less slack than this beyond the clearance, in metres, is not
   * planned for: no certificate is sharp enough to let a path leave it.
   */
  private static final double MIN_SLACK = 1e-4;

  public final Scene scene;
  public final Task task;
  public final double clearance;
  public final World world;
  public final ArrangementSample sample;
  public final List<Terminal> starts;
  public final List<Terminal> goals;

  /** For each start and then each goal, its signatures in the coarse trees. */
  public final List<long[][]> endSignatures;

  private final List<long[]> endFree;
  private final List<long[]> attainable;

  public TaskContext(
      Scene scene, Task task, Terminals terminals, ArrangementSample sample, Workers workers) {
    this.scene = scene;
    this.task = task;
    this.sample = sample;
    clearance = scene.clearance();
    world = World.of(task, clearance);
    starts = terminals.starts();
    goals = terminals.goals();
    List<Terminal> ends = ends();
    ArmShape shape = world.shape();
    List<long[][]> signatures =
        workers.map(
            ends.size(),
            i -> sample.signatures(shape, List.of(Curve.point(ends.get(i).q())), MIN_SLACK));
    endSignatures = signatures;
    endFree = workers.map(ends.size(), i -> sample.free(signatures.get(i)));
    long[] anyGoal =
        endFree.stream().skip(starts.size()).reduce(Bits.none(sample.arrangements), Bits::union);
    attainable =
        endFree.stream().limit(starts.size()).map(start -> Bits.common(start, anyGoal)).toList();
  }

  /** The starts, then the goals. */
  public List<Terminal> ends() {
    return Stream.concat(starts.stream(), goals.stream()).toList();
  }

  /** The arrangements that leave a start and some goal free. */
  public long[] attainable(int start) {
    return attainable.get(start);
  }

  public boolean isGoalFree(int goal, int arrangement) {
    return Bits.has(endFree.get(starts.size() + goal), arrangement);
  }

  public SweptPath sweep(int start, int goal, TimedPath timedPath) {
    return new SweptPath(
        start, goal, timedPath, sample.sweptVolumes(world.shape(), timedPath.path().edges()));
  }

  /** Works out where the obstacles block a motion: wherever they block one of its edges. */
  public CandidatePath computeSignatures(int start, int goal, TimedPath timedPath) {
    return computeSignatures(sweep(start, goal, timedPath));
  }

  public CandidatePath computeSignatures(SweptPath path) {
    long[][] signatures =
        sample.signatures(
            path.edges(),
            endSignatures.get(path.start()),
            endSignatures.get(starts.size() + path.goal()));
    return new CandidatePath(
        path.start(),
        path.goal(),
        path.timedPath(),
        path.timedPath().path().edges(),
        signatures,
        sample.free(signatures));
  }
}
