package dev.cover.internal.builder.optimization;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.DemandedPath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.graph.TaskContext;
import dev.cover.internal.builder.growth.CoverageLoop;
import dev.cover.internal.builder.growth.DemandRepair;
import dev.cover.internal.builder.setup.Deadline;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.roadmap.Demand;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Drops the paths that later ones have made needless. */
public final class PathPruner {
  private PathPruner() {}

  /** A library of what is left, in the same order. */
  public static PathLibrary prune(TaskContext context, PathLibrary library) {
    Set<CandidatePath> kept = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int start = 0; start < context.starts.size(); start++) {
      List<CandidatePath> paths = new ArrayList<>(library.from(start));
      for (int i = paths.size() - 1; i >= 0; i--) {
        if (!isQuickestToItsGoal(context, paths, i)
            && !isNeeded(paths, i, context.attainable(start))) {
          paths.remove(i);
        }
      }
      kept.addAll(paths);
    }
    PathLibrary pruned = new PathLibrary(context);
    library.paths().stream().filter(kept::contains).forEach(pruned::add);
    return pruned;
  }

  /**
   * Finds each demand's path, and puts it back if it was pruned.
   *
   * @param all the library before it was pruned
   */
  public static List<DemandedPath> restore(
      TaskContext context,
      PathLibrary pruned,
      PathLibrary all,
      List<Demand> demands,
      Deadline deadline) {
    List<DemandedPath> demanded = new ArrayList<>();
    for (int i = 0; i < demands.size() && !deadline.isExpired(); i++) {
      DemandRepair repair = new DemandRepair(context, all.graph, demands.get(i));
      Optional<CandidatePath> path = repair.freeAmong(pruned.paths());
      if (path.isEmpty()) {
        path = repair.freeAmong(all.paths());
        path.ifPresent(pruned::add);
      }
      demanded.add(new DemandedPath(demands.get(i), path));
    }
    return demanded;
  }

  /** A request may name one goal, or report every obstacle absent. */
  private static boolean isQuickestToItsGoal(
      TaskContext context, List<CandidatePath> paths, int index) {
    String name = context.goals.get(paths.get(index).goal()).name();
    return paths.stream()
        .limit(index)
        .noneMatch(path -> context.goals.get(path.goal()).name().equals(name));
  }

  /** Whether, without it, its arrangements would be uncovered or markedly slower. */
  private static boolean isNeeded(List<CandidatePath> paths, int index, long[] attainable) {
    CandidatePath path = paths.get(index);
    long[] orphans = Bits.common(path.free(), attainable);
    paths.subList(0, index).forEach(quicker -> Bits.removeAll(orphans, quicker.free()));
    int left = Bits.count(orphans);
    double delay = 0;
    for (int i = index + 1; i < paths.size() && left > 0; i++) {
      Bits.removeAll(orphans, paths.get(i).free());
      int adopted = left - Bits.count(orphans);
      delay += adopted * (paths.get(i).duration() - path.duration());
      left -= adopted;
    }
    return left >= CoverageLoop.MIN_GAIN
        || delay > FastPathSearch.MIN_SAVING / 2 * path.duration() * Bits.count(attainable);
  }
}
