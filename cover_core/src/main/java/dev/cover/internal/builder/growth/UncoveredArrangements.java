package dev.cover.internal.builder.growth;

import dev.cover.internal.builder.graph.CandidatePath;
import dev.cover.internal.builder.graph.PathLibrary;
import dev.cover.internal.builder.setup.ArrangementSample;
import dev.cover.internal.partition.Bits;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Stands in for the paper's Algorithm 2 while the roadmap grows: finds arrangements that block
 * every path, and groups them by the obstacles to blame. It reads a sample, where the paper goes
 * through the product of the leaves, so it proves nothing. The proved form runs once, at the end,
 * in {@code builder.proof.Certifier}.
 */
final class UncoveredArrangements {
  /** Tuning: more uncovered arrangements reveal smaller subregions, and take longer to group. */
  private static final int MAX_MEMBERS = 1024;

  private UncoveredArrangements() {}

  /**
   * The uncovered subregions for one start, largest first.
   *
   * @param triedArrangements arrangements to leave out
   */
  static List<Subregion> of(
      ArrangementSample sample, PathLibrary library, int start, long[] triedArrangements) {
    List<CandidatePath> paths = library.from(start);
    int[] uncovered = Bits.members(Bits.minus(library.uncovered(start), triedArrangements));
    Map<List<Integer>, List<Integer>> byCulprits = new LinkedHashMap<>();
    // The sample is in a random order, so its first arrangements are a fair sample.
    for (int i = 0; i < Math.min(uncovered.length, MAX_MEMBERS); i++) {
      byCulprits
          .computeIfAbsent(culprits(sample, paths, uncovered[i]), _ -> new ArrayList<>())
          .add(uncovered[i]);
    }
    return byCulprits.entrySet().stream()
        .map(group -> new Subregion(start, group.getKey(), group.getValue()))
        .sorted(Comparator.comparingInt(subregion -> -subregion.members().size()))
        .toList();
  }

  /** Takes obstacles, the worst first, until the OR of their signatures blocks every path. */
  private static List<Integer> culprits(
      ArrangementSample sample, List<CandidatePath> paths, int arrangement) {
    List<long[]> blockedPaths = new ArrayList<>();
    for (int obstacle = 0; obstacle < sample.obstacles(); obstacle++) {
      long[] blocked = Bits.none(paths.size());
      for (int p = 0; p < paths.size(); p++) {
        if (sample.blocks(paths.get(p).signatures(), obstacle, arrangement)) {
          Bits.add(blocked, p);
        }
      }
      blockedPaths.add(blocked);
    }
    List<Integer> culprits = new ArrayList<>();
    long[] composite = Bits.none(paths.size());
    while (Bits.count(composite) < paths.size()) {
      int worst = 0;
      for (int obstacle = 1; obstacle < blockedPaths.size(); obstacle++) {
        if (Bits.count(Bits.union(composite, blockedPaths.get(obstacle)))
            > Bits.count(Bits.union(composite, blockedPaths.get(worst)))) {
          worst = obstacle;
        }
      }
      culprits.add(worst);
      Bits.addAll(composite, blockedPaths.get(worst));
    }
    return culprits.stream().sorted().toList();
  }
}
