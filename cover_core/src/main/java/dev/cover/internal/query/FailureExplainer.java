package dev.cover.internal.query;

import dev.cover.internal.partition.Bits;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Says which obstacles stand in the way of a well-formed question, in either direction. */
final class FailureExplainer {
  private final long[] allowed;
  private final Map<String, long[]> signatures = new LinkedHashMap<>();

  FailureExplainer(PathQuery query, long[] allowed) {
    this.allowed = allowed;
    for (int i = 0; i < query.question().slots.length; i++) {
      signatures.put(query.question().obstacle(i).obstacle().name(), query.signature(i));
    }
  }

  /** Such as "large blocks front and left; small blocks right". */
  String blockedPoses(Ends ends) {
    Map<String, List<Integer>> bitsByPose = new LinkedHashMap<>();
    for (int t = 0; t < ends.terminals().size(); t++) {
      if (Bits.has(allowed, ends.firstBit() + t)) {
        append(bitsByPose, ends.terminals().get(t).name(), ends.firstBit() + t);
      }
    }
    Map<String, List<String>> posesByCulprit = new LinkedHashMap<>();
    for (Map.Entry<String, List<Integer>> pose : bitsByPose.entrySet()) {
      List<String> inPart = new ArrayList<>();
      boolean alone = false;
      for (Map.Entry<String, long[]> obstacle : signatures.entrySet()) {
        int count = count(obstacle.getValue(), pose.getValue());
        if (count == pose.getValue().size()) {
          alone = true;
          append(posesByCulprit, obstacle.getKey() + " blocks ", pose.getKey());
        } else if (count > 0) {
          inPart.add(obstacle.getKey());
        }
      }
      if (!alone) {
        append(posesByCulprit, ErrorMessages.list(inPart) + " together block ", pose.getKey());
      }
    }
    List<String> clauses = new ArrayList<>();
    for (Map.Entry<String, List<String>> culprit : posesByCulprit.entrySet()) {
      clauses.add(culprit.getKey() + ErrorMessages.list(culprit.getValue()));
    }
    return String.join("; ", clauses);
  }

  String blockedPaths(int pathCount) {
    List<Integer> paths = new ArrayList<>();
    for (int r = 0; r < pathCount; r++) {
      if (Bits.has(allowed, r)) {
        paths.add(r);
      }
    }
    if (paths.isEmpty()) {
      return "the roadmap has no path between this start and these goals";
    }
    List<String> clauses = new ArrayList<>();
    for (Map.Entry<String, long[]> obstacle : signatures.entrySet()) {
      int count = count(obstacle.getValue(), paths);
      if (count > 0) {
        clauses.add(obstacle.getKey() + " may block " + count + " of " + paths.size());
      }
    }
    return "no stored path is proved free: " + String.join("; ", clauses);
  }

  private static int count(long[] signature, List<Integer> bits) {
    int count = 0;
    for (int bit : bits) {
      count += Bits.has(signature, bit) ? 1 : 0;
    }
    return count;
  }

  private static <T> void append(Map<String, List<T>> lists, String key, T value) {
    lists.computeIfAbsent(key, _ -> new ArrayList<>()).add(value);
  }
}
