package dev.cover.internal.cycle;

import dev.cover.internal.roadmap.SnappedPose;
import dev.cover.internal.scene.Arrangements;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.PickAndPlace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
 * @param barred by their numbers, the objects of a job that are not to be picked, and why
 */
public record CycleQuestion(
    List<@Nullable SnappedPose> objects,
    int[] starts,
    int[] goals,
    Set<String> grasps,
    Set<String> spots,
    Map<Integer, String> barred) {

  /** A question that allows every grasp and spot. */
  public CycleQuestion(List<@Nullable SnappedPose> objects, int[] starts, int[] goals) {
    this(objects, starts, goals, Set.of(), Set.of(), Map.of());
  }

  boolean allows(PickAndPlace.Grasp grasp) {
    return grasps.isEmpty() || grasps.contains(grasp.name());
  }

  boolean allows(PickAndPlace.Spot spot) {
    return spots.isEmpty() || spots.contains(spot.name());
  }

  /** One of the task's {@link Arrangements}, with any start and goal. */
  public static CycleQuestion sample(
      TaskRules rules, int starts, int goals, SplittableRandom random) {
    List<double @Nullable []> drawn = Arrangements.sample(rules.scene(), rules.task(), random);
    List<@Nullable SnappedPose> poses = new ArrayList<>();
    for (Movable obstacle : rules.scene().movable()) {
      double[] pose = drawn.get(poses.size());
      poses.add(pose == null ? null : new SnappedPose(obstacle, pose, 0));
    }
    return new CycleQuestion(
        poses, IntStream.range(0, starts).toArray(), IntStream.range(0, goals).toArray());
  }

  /** The same with the objects of some classes absent. */
  public CycleQuestion without(List<String> classes) {
    List<@Nullable SnappedPose> fewer = new ArrayList<>(objects);
    fewer.replaceAll(
        pose -> pose != null && classes.contains(pose.obstacle().className()) ? null : pose);
    return new CycleQuestion(fewer, starts, goals, grasps, spots, barred);
  }
}
