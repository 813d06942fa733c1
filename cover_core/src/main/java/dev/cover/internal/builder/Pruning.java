package dev.cover.internal.builder;

import dev.cover.internal.partition.Bits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** Drops the paths that later ones have made needless. */
final class Pruning {
  private Pruning() {}

  /** A library of what is left, in the same order. */
  static Library prune(Problem problem, Library library) {
    Set<Candidate> kept = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int start = 0; start < problem.starts.size(); start++) {
      List<Candidate> paths = new ArrayList<>(library.from(start));
      for (int i = paths.size() - 1; i >= 0; i--) {
        if (!isQuickestToItsGoal(problem, paths, i)
            && !isNeeded(paths, i, problem.attainable(start))) {
          paths.remove(i);
        }
      }
      kept.addAll(paths);
    }
    Library pruned = new Library(problem);
    library.paths().stream().filter(kept::contains).forEach(pruned::add);
    return pruned;
  }

  /** A request may name one goal, or report every obstacle absent. */
  private static boolean isQuickestToItsGoal(Problem problem, List<Candidate> paths, int index) {
    String name = problem.goals.get(paths.get(index).goal()).name();
    return paths.stream()
        .limit(index)
        .noneMatch(path -> problem.goals.get(path.goal()).name().equals(name));
  }

  /** Whether, without it, its arrangements would be uncovered or markedly slower. */
  private static boolean isNeeded(List<Candidate> paths, int index, long[] attainable) {
    Candidate path = paths.get(index);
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
    return left >= Growth.MIN_GAIN
        || delay > Hastening.MIN_SAVING / 2 * path.duration() * Bits.count(attainable);
  }
}
