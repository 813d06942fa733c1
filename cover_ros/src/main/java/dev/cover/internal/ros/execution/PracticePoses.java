package dev.cover.internal.ros.execution;

import dev.cover.internal.query.Query;
import dev.cover.internal.ros.perception.Pose;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;

/** Poses of obstacles for questions that only serve to get the code compiled. */
public final class PracticePoses {
  private PracticePoses() {}

  /** The middle of an obstacle's region. */
  static Pose centre(Movable obstacle) {
    return poseAt(obstacle, () -> 0.5);
  }

  /** A pose in an obstacle's region, given a share of each coordinate's range in turn. */
  public static Pose poseAt(Movable obstacle, DoubleSupplier fraction) {
    double[] value = new double[4];
    for (int c = 0; c < value.length; c++) {
      Region.Range range = obstacle.region().range(c);
      value[c] = range.low() + fraction.getAsDouble() * range.width();
    }
    double half = value[Region.YAW] / 2;
    return new Pose(value[0], value[1], value[2], 0, 0, Math.sin(half), Math.cos(half));
  }

  /** Puts each obstacle anywhere in its region, and says whether the query accepted them all. */
  public static boolean placeAtRandom(
      List<Movable> obstacles, Query query, SplittableRandom random) {
    boolean isAccepted = true;
    for (int i = 0; i < obstacles.size(); i++) {
      Pose pose = poseAt(obstacles.get(i), random::nextDouble);
      query
          .question()
          .obstacle(i)
          .set(pose.x(), pose.y(), pose.z(), pose.qx(), pose.qy(), pose.qz(), pose.qw());
      isAccepted &= query.question().obstacle(i).isAccepted();
    }
    return isAccepted;
  }
}
