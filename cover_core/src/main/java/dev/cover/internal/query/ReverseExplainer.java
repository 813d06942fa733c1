package dev.cover.internal.query;

import dev.cover.Status;
import dev.cover.internal.partition.Bits;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Says which obstacles stand in the way back, from a task's goals to its starts. */
final class ReverseExplainer {
  private final PathLookup lookup;
  private final long[] fromAllowed;
  private final long[] toAllowed;
  private final Map<String, long[]> signatures = new LinkedHashMap<>();

  ReverseExplainer(PathQuery query, long[] fromAllowed, long[] toAllowed) {
    lookup = query.lookup();
    this.fromAllowed = fromAllowed;
    this.toAllowed = toAllowed;
    for (int i = 0; i < lookup.trees.length; i++) {
      signatures.put(query.question().obstacle(i).obstacle().name(), query.signature(i));
    }
  }

  String explain(Status status) {
    return switch (status) {
      case START_BLOCKED -> blockedPoses(lookup.goals, fromAllowed);
      case GOALS_BLOCKED -> blockedPoses(lookup.starts, toAllowed);
      default -> blockedPaths();
    };
  }

  private String blockedPoses(Ends ends, long[] allowed) {
    Set<String> causes = new LinkedHashSet<>();
    for (int t = 0; t < ends.terminals().size(); t++) {
      int bit = ends.firstBit() + t;
      if (Bits.has(allowed, bit)) {
        causes.add(blockers(bit).getFirst() + " blocks " + ends.terminals().get(t).name());
      }
    }
    return String.join("; ", causes);
  }

  private String blockedPaths() {
    Set<String> causes = new LinkedHashSet<>();
    for (int path = 0; path < lookup.taskRoadmap().paths().size(); path++) {
      if (Bits.has(fromAllowed, path)) {
        causes.addAll(blockers(path));
      }
    }
    return causes.isEmpty()
        ? "no stored path leads back from here"
        : "every stored path back may be blocked by " + String.join(" or ", causes);
  }

  private List<String> blockers(int bit) {
    return signatures.entrySet().stream()
        .filter(obstacle -> Bits.has(obstacle.getValue(), bit))
        .map(Map.Entry::getKey)
        .toList();
  }
}
