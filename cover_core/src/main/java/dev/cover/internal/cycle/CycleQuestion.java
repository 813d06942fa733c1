package dev.cover.internal.cycle;

import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An arrangement, and where the cycle may begin and end.
 *
 * @param objects by their number in the scene, and null if absent. The task's own has the yaw in
 *     which its grasps are given
 * @param starts the numbers of the starts that are allowed; {@code goals} of the goals
 * @param grasps the names of those that are allowed, or none for all; {@code spots} likewise
 */
public record CycleQuestion(
    List<@Nullable SnappedPose> objects,
    int[] starts,
    int[] goals,
    Set<String> grasps,
    Set<String> spots) {

  /** A question that allows every grasp and spot. */
  public CycleQuestion(List<@Nullable SnappedPose> objects, int[] starts, int[] goals) {
    this(objects, starts, goals, Set.of(), Set.of());
  }

  boolean allows(PickAndPlace.Grasp grasp) {
    return grasps.isEmpty() || grasps.contains(grasp.name());
  }

  boolean allows(PickAndPlace.Spot spot) {
    return spots.isEmpty() || spots.contains(spot.name());
  }

  /** An arrangement drawn uniformly from the regions, with any start and goal. */
  public static CycleQuestion sample(
      ContactRules rules, int starts, int goals, SplittableRandom random) {
    List<@Nullable SnappedPose> poses = new ArrayList<>();
    for (Movable obstacle : rules.scene.movable()) {
      double[] pose = new double[4];
      Arrays.setAll(
          pose,
          c ->
              obstacle.region().range(c).low()
                  + random.nextDouble() * obstacle.region().range(c).width());
      poses.add(new SnappedPose(obstacle, pose, 0));
    }
    return new CycleQuestion(
        poses, IntStream.range(0, starts).toArray(), IntStream.range(0, goals).toArray());
  }
}
