package dev.cover.internal.audit;

import java.util.List;
import java.util.stream.Stream;

/**
 * What an audit checked and found.
 *
 * @param nearBorders the arrangements that had an obstacle within 2 mm of a leaf's border, or of
 *     where a cycle gives way to another answer
 * @param solved the answers with a path
 * @param blocked the answers that call the start or every goal blocked
 * @param paths the stored paths, and the steps of cycles, that were replayed
 * @param minSlack no path that was called free came nearer an obstacle's clearance, in metres
 * @param violations in words, each with the input that shows it
 */
public record Findings(
    long arrangements,
    long nearBorders,
    long solved,
    long blocked,
    int paths,
    double minSlack,
    List<String> violations) {
  public static final Findings NONE =
      new Findings(0, 0, 0, 0, 0, Double.POSITIVE_INFINITY, List.of());

  public Findings plus(Findings more) {
    return new Findings(
        arrangements + more.arrangements,
        nearBorders + more.nearBorders,
        solved + more.solved,
        blocked + more.blocked,
        paths + more.paths,
        Math.min(minSlack, more.minSlack),
        Stream.concat(violations.stream(), more.violations.stream()).toList());
  }
}
