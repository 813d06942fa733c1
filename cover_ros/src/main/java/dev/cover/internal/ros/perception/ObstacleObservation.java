package dev.cover.internal.ros.perception;

import dev.cover.internal.ros.outcome.RefusedException;
import dev.cover.internal.ros.outcome.ResultCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a message said of one obstacle, or of all that are seen of a class with a count.
 *
 * @param frame the frame F of the pose; empty for the base frame
 * @param X_FS the shape's pose; null if the obstacle is absent
 * @param error why the message cannot be believed; empty if it can
 * @param more the poses of the others of its class, in the same frame
 */
public record ObstacleObservation(
    String name, String frame, @Nullable Pose X_FS, Stamp stamp, String error, List<Pose> more) {
  public ObstacleObservation(String name, String frame, @Nullable Pose X_FS, Stamp stamp) {
    this(name, frame, X_FS, stamp, "", List.of());
  }

  /** The same report, marked as not to be believed. The problem completes "the obstacle ...". */
  public ObstacleObservation withProblem(String why) {
    return new ObstacleObservation(name, frame, X_FS, stamp, why, more);
  }

  public List<Pose> poses() {
    return X_FS == null ? List.of() : Stream.concat(Stream.of(X_FS), more.stream()).toList();
  }

  /** The same with other poses, or none. */
  public ObstacleObservation withPoses(List<Pose> all) {
    return new ObstacleObservation(
        name,
        frame,
        all.isEmpty() ? null : all.getFirst(),
        stamp,
        error,
        all.stream().skip(1).toList());
  }

  /** What it says of one object of its class. One that cannot be believed says that of each. */
  public ObstacleObservation ofOne(String object, @Nullable Pose pose) {
    return error.isEmpty() ? new ObstacleObservation(object, frame, pose, stamp) : this;
  }

  /** The same for the object that has this place among its poses. */
  public ObstacleObservation ofOne(String object, int index) {
    return ofOne(object, index == 0 ? X_FS : index <= more.size() ? more.get(index - 1) : null);
  }

  RefusedException noTransform() {
    return RefusedException.of(
        ResultCode.STALE, "/tf has no transform of '%s' for the stamp of %s", frame, name);
  }

  /** Whether it can be believed, and says what another did. Both must be in one frame. */
  public boolean isSameAs(ObstacleObservation other) {
    return error.isEmpty() && Objects.equals(X_FS, other.X_FS);
  }

  /**
   * Makes one report of all in a message that have the name of a class with a count. It marks any
   * other name that is repeated, since either report might be right.
   */
  public static List<ObstacleObservation> gather(
      List<ObstacleObservation> observations, Predicate<String> isCounted) {
    if (observations.size() < 2) {
      return observations;
    }
    Map<String, ObstacleObservation> byName = new LinkedHashMap<>();
    for (ObstacleObservation observation : observations) {
      byName.merge(
          observation.name,
          observation,
          (one, other) ->
              isCounted.test(one.name)
                  ? one.and(other)
                  : newer(one, other).withProblem("is reported twice"));
    }
    return byName.size() == observations.size() ? observations : List.copyOf(byName.values());
  }

  private ObstacleObservation and(ObstacleObservation other) {
    ObstacleObservation both =
        withPoses(Stream.concat(poses().stream(), other.poses().stream()).toList());
    if (!error.isEmpty() || !other.error.isEmpty()) {
      return both.withProblem(error.isEmpty() ? other.error : error);
    }
    return frame.equals(other.frame) && stamp.equals(other.stamp)
        ? both
        : both.withProblem(
            "is reported with several frames or stamps in one message; give all the same");
  }

  private static ObstacleObservation newer(ObstacleObservation one, ObstacleObservation other) {
    return other.stamp.claimed() > one.stamp.claimed() ? other : one;
  }
}
