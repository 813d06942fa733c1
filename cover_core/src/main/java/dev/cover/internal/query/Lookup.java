package dev.cover.internal.query;

import dev.cover.internal.roadmap.TaskRoadmap;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.text.Spelling;

/** One task made ready for lookups. Immutable: share it, and give each thread a {@link Query}. */
public final class Lookup {
  /**
   * The most work that any lookup does after snapping, summed over the obstacles.
   *
   * @param tableReads reads of the coarse grids, and steps down the trees
   * @param planeTests cuts tested in the leaves
   * @param wordOperations 64-bit words of signatures combined or scanned
   */
  public record WorkBound(int tableReads, int planeTests, int wordOperations) {}

  private final Scene scene;
  private final TaskRoadmap taskRoadmap;
  final PackedTree[] trees;
  final CoarseGrid[] grids;

  /** For each start, and each goal: the bits of the paths that use it, and its own bit. */
  final long[][] startMasks;

  final long[][] goalMasks;

  /** Lays the trees out, in time linear in their size. */
  public Lookup(Scene scene, TaskRoadmap taskRoadmap) {
    this.scene = scene;
    this.taskRoadmap = taskRoadmap;
    trees = new PackedTree[taskRoadmap.trees().size()];
    grids = new CoarseGrid[trees.length];
    for (int i = 0; i < trees.length; i++) {
      trees[i] = new PackedTree(taskRoadmap.trees().get(i));
      grids[i] = new CoarseGrid(taskRoadmap.trees().get(i));
    }
    startMasks = new long[taskRoadmap.starts().size()][taskRoadmap.words()];
    goalMasks = new long[taskRoadmap.goals().size()][taskRoadmap.words()];
    for (int r = 0; r < taskRoadmap.paths().size(); r++) {
      Signatures.set(startMasks[taskRoadmap.paths().get(r).start()], r);
      Signatures.set(goalMasks[taskRoadmap.paths().get(r).goal()], r);
    }
    for (int start = 0; start < startMasks.length; start++) {
      Signatures.set(startMasks[start], taskRoadmap.startBit(start));
    }
    for (int goal = 0; goal < goalMasks.length; goal++) {
      Signatures.set(goalMasks[goal], taskRoadmap.goalBit(goal));
    }
  }

  public Scene scene() {
    return scene;
  }

  public TaskRoadmap taskRoadmap() {
    return taskRoadmap;
  }

  /** A question with every obstacle missing, from any start to any goal. */
  public Query newQuery() {
    return new Query(this);
  }

  /** The number of a movable obstacle, or -1 if the scene has none of that name. */
  public int obstacleIndex(String name) {
    for (int i = 0; i < trees.length; i++) {
      if (scene.movable().get(i).name().equals(name)) {
        return i;
      }
    }
    return -1;
  }

  /** The message for a name that {@link #obstacleIndex} does not know. */
  public String unknownObstacle(String name) {
    return Spelling.unknown("obstacle", name, scene.movable().stream().map(Movable::name).toList());
  }

  public WorkBound workBound() {
    int reads = grids.length;
    int tests = 0;
    for (PackedTree tree : trees) {
      reads += tree.maxSteps();
      tests += tree.maxCuts();
    }
    // After the grids, the first word is tried alone. Then come all words, and the scans.
    int passes = taskRoadmap.words() == 1 ? 1 : 2;
    int signatures = trees.length + tests;
    return new WorkBound(
        reads,
        passes * tests,
        grids.length + (signatures + 4) * (taskRoadmap.words() + passes - 1));
  }
}
