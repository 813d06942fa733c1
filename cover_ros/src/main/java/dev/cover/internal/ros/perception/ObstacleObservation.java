package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a message said of one obstacle.
 *
 * @param frame the frame F of the pose; empty for the base frame
 * @param X_FS the shape's pose; null if the obstacle is absent
 * @param error why the message cannot be believed; empty if it can
 */
public record ObstacleObservation(
    String name, String frame, @Nullable Pose X_FS, Stamp stamp, String error) {
  public ObstacleObservation(String name, String frame, @Nullable Pose X_FS, Stamp stamp) {
    this(name, frame, X_FS, stamp, "");
  }

  /** The same report, marked as not to be believed. The problem completes "the obstacle ...". */
  public ObstacleObservation withProblem(String why) {
    return new ObstacleObservation(name, frame, X_FS, stamp, why);
  }

  RefusedException noTransform() {
    return RefusedException.of(
        ResultCode.STALE, "/tf has no transform of '%s' for the stamp of %s", frame, name);
  }

  /** Whether it can be believed, and says what another did. Both must be in one frame. */
  public boolean isSameAs(ObstacleObservation other) {
    return error.isEmpty() && Objects.equals(X_FS, other.X_FS);
  }

  /** Marks every report whose obstacle is named more than once, since either might be right. */
  public static List<ObstacleObservation> markRepeats(List<ObstacleObservation> observations) {
    if (observations.size() < 2) {
      return observations;
    }
    Map<String, ObstacleObservation> byName = new LinkedHashMap<>();
    for (ObstacleObservation observation : observations) {
      byName.merge(
          observation.name,
          observation,
          (one, other) -> newer(one, other).withProblem("is reported twice"));
    }
    return byName.size() == observations.size() ? observations : List.copyOf(byName.values());
  }

  private static ObstacleObservation newer(ObstacleObservation one, ObstacleObservation other) {
    return other.stamp.claimed() > one.stamp.claimed() ? other : one;
  }
}
