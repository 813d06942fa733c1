package dev.cover.ros.perception;

import dev.cover.ros.outcome.Refusal;
import dev.cover.ros.outcome.Verdict;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a message said of one obstacle.
 *
 * @param frame the frame F of the pose; empty for the base frame
 * @param X_FS the shape's pose; null if the obstacle is absent
 * @param error why the message cannot be believed; empty if it can
 */
public record Report(String name, String frame, @Nullable Pose X_FS, Stamp stamp, String error) {
  public Report(String name, String frame, @Nullable Pose X_FS, Stamp stamp) {
    this(name, frame, X_FS, stamp, "");
  }

  /** The same report, marked as not to be believed. The problem completes "the obstacle ...". */
  public Report withProblem(String why) {
    return new Report(name, frame, X_FS, stamp, why);
  }

  Refusal noTransform() {
    return Refusal.of(
        Verdict.STALE, "/tf has no transform of '%s' for the stamp of %s", frame, name);
  }

  /** Marks every report whose obstacle is named more than once, since either might be right. */
  public static List<Report> markRepeats(List<Report> reports) {
    if (reports.size() < 2) {
      return reports;
    }
    Map<String, Report> byName = new LinkedHashMap<>();
    for (Report report : reports) {
      byName.merge(
          report.name, report, (one, other) -> newer(one, other).withProblem("is reported twice"));
    }
    return byName.size() == reports.size() ? reports : List.copyOf(byName.values());
  }

  private static Report newer(Report one, Report other) {
    return other.stamp.claimed() > one.stamp.claimed() ? other : one;
  }
}
