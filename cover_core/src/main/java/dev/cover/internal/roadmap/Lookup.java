package dev.cover.internal.roadmap;

import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;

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
  private final TaskRoadmap roadmap;
  final PackedTree[] trees;
  final CoarseGrid[] grids;

  /** For each start, and each goal: the bits of the routes that use it, and its own bit. */
  final long[][] startMasks;

  final long[][] goalMasks;

  /** Lays the trees out, in time linear in their size. */
  public Lookup(Scene scene, TaskRoadmap roadmap) {
    this.scene = scene;
    this.roadmap = roadmap;
    trees = new PackedTree[roadmap.trees().size()];
    grids = new CoarseGrid[trees.length];
    for (int i = 0; i < trees.length; i++) {
      trees[i] = new PackedTree(roadmap.trees().get(i));
      grids[i] = new CoarseGrid(roadmap.trees().get(i));
    }
    startMasks = new long[roadmap.starts().size()][roadmap.words()];
    goalMasks = new long[roadmap.goals().size()][roadmap.words()];
    for (int r = 0; r < roadmap.paths().size(); r++) {
      Signatures.set(startMasks[roadmap.paths().get(r).start()], r);
      Signatures.set(goalMasks[roadmap.paths().get(r).goal()], r);
    }
    for (int start = 0; start < startMasks.length; start++) {
      Signatures.set(startMasks[start], roadmap.startBit(start));
    }
    for (int goal = 0; goal < goalMasks.length; goal++) {
      Signatures.set(goalMasks[goal], roadmap.goalBit(goal));
    }
  }

  public Scene scene() {
    return scene;
  }

  public TaskRoadmap roadmap() {
    return roadmap;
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
    return Refusals.unknown("obstacle", name, scene.movable().stream().map(Movable::name).toList());
  }

  public WorkBound workBound() {
    int reads = grids.length;
    int tests = 0;
    for (PackedTree tree : trees) {
      reads += tree.maxSteps();
      tests += tree.maxCuts();
    }
    // After the grids, the first word is tried alone. Then come all words, and the scans.
    int passes = roadmap.words() == 1 ? 1 : 2;
    int signatures = trees.length + tests;
    return new WorkBound(
        reads, passes * tests, grids.length + (signatures + 4) * (roadmap.words() + passes - 1));
  }
}
