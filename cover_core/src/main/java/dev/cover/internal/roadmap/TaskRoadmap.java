package dev.cover.internal.roadmap;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.partition.SignatureBits;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.Task;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The paths of one task and the trees that say when each is free.
 *
 * <p>A signature has a bit for each path, set if the obstacle <em>may</em> block it, then a bit for
 * each start and each goal, set if the obstacle <em>must</em> block it.
 *
 * @param vertices the number of vertices in the roadmap graph
 * @param paths quickest first; there may be none
 * @param trees in the order of the scene's movable obstacles
 * @param coverage from any start
 * @param coverageByStart in the order of the starts
 * @param growth estimated coverage after each path was added
 * @param cycles what a pick-and-place task has in the place of paths
 */
public record TaskRoadmap(
    Task task,
    List<Terminal> starts,
    List<Terminal> goals,
    int vertices,
    List<Curve> edges,
    List<StoredPath> paths,
    List<PoseTree> trees,
    Coverage coverage,
    List<Coverage> coverageByStart,
    double[] growth,
    StopReason stopReason,
    Optional<CycleLibrary> cycles) {

  /** The roadmap of a task that only moves. */
  public TaskRoadmap(
      Task task,
      List<Terminal> starts,
      List<Terminal> goals,
      int vertices,
      List<Curve> edges,
      List<StoredPath> paths,
      List<PoseTree> trees,
      Coverage coverage,
      List<Coverage> coverageByStart,
      double[] growth,
      StopReason stopReason) {
    this(
        task,
        starts,
        goals,
        vertices,
        edges,
        paths,
        trees,
        coverage,
        coverageByStart,
        growth,
        stopReason,
        Optional.empty());
  }

  /**
   * The roadmap of a pick-and-place task. It has no paths, each tree is one leaf that says nothing,
   * and no bound on its coverage is proved.
   */
  public static TaskRoadmap ofCycles(
      Scene scene,
      Task task,
      List<Terminal> starts,
      List<Terminal> goals,
      CycleLibrary library,
      Coverage.Estimate solved,
      double[] growth,
      StopReason reason) {
    int words = Math.ceilDiv(starts.size() + goals.size(), Long.SIZE);
    List<PoseTree> trees =
        scene.movable().stream()
            .map(
                obstacle ->
                    new PoseTree(
                        PoseSpace.of(obstacle),
                        new int[0],
                        new int[] {~0},
                        new int[1],
                        new int[2],
                        new float[0],
                        new int[0],
                        words,
                        new long[words]))
            .toList();
    Coverage unknown = new Coverage(0, 1, 1, new Coverage.Estimate(0, 0, 1, 0));
    return new TaskRoadmap(
        task,
        starts,
        goals,
        0,
        List.of(),
        List.of(),
        trees,
        new Coverage(0, 1, 1, solved),
        Collections.nCopies(starts.size(), unknown),
        growth,
        reason,
        Optional.of(library));
  }

  public SignatureBits bits() {
    return new SignatureBits(paths.size(), starts.size(), goals.size());
  }

  public int startBit(int start) {
    return bits().startBit(start);
  }

  public int goalBit(int goal) {
    return bits().goalBit(goal);
  }

  /** The length of a signature. */
  public int words() {
    return bits().words();
  }
}
