package dev.cover.internal.roadmap;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.partition.SignatureBits;
import dev.cover.internal.scene.Task;
import java.util.List;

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
 */
public record PathRoadmap(
    Task task,
    List<Terminal> starts,
    List<Terminal> goals,
    int vertices,
    List<Curve> edges,
    List<StoredPath> paths,
    List<PoseTree> trees,
    Coverage.Proved coverage,
    List<Coverage.Proved> coverageByStart,
    double[] growth,
    StopReason stopReason)
    implements TaskRoadmap {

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
