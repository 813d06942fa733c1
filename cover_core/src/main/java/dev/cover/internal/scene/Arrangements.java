package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws the arrangements over which a task's coverage is measured. */
public final class Arrangements {
  /** Tuning: whole arrangements that are drawn, and then poses of one object that overlaps. */
  private static final int MAX_DRAWS = 200;

  private Arrangements() {}

  /**
   * x, y, z and yaw of every object, uniform in the regions. Where a task chooses among objects, no
   * two overlap, and those that it picks from spots stand on these. One that finds no room is null.
   */
  public static List<double @Nullable []> sample(Scene scene, Task task, SplittableRandom random) {
    List<double @Nullable []> poses = draw(scene, task, random);
    if (!task.choosesObjects()) {
      return poses;
    }
    for (int i = 0; i < MAX_DRAWS && hasOverlap(scene, task, poses); i++) {
      poses = draw(scene, task, random);
    }
    // So many objects are never apart by chance, so each is now drawn again by itself.
    for (int number = 0; number < poses.size(); number++) {
      for (int i = 0; overlapsEarlier(scene, task, poses, number); i++) {
        poses.set(
            number, i < MAX_DRAWS ? scene.movable().get(number).region().sample(random) : null);
      }
    }
    return poses;
  }

  private static List<double @Nullable []> draw(Scene scene, Task task, SplittableRandom random) {
    List<double @Nullable []> poses = new ArrayList<>();
    scene.movable().forEach(obstacle -> poses.add(obstacle.region().sample(random)));
    for (PickAndPlace move : task.moves()) {
      if (move.picksFromSpots()) {
        stack(move, poses, random);
      }
    }
    return poses;
  }

  private static void stack(
      PickAndPlace move, List<double @Nullable []> poses, SplittableRandom random) {
    List<PickAndPlace.Spot> spots = move.pickSpots();
    List<Integer> filled = new ArrayList<>();
    double[] frame = move.pick().moves() ? poses.get(move.pick().carrier()) : null;
    for (int number : move.numbers()) {
      int[] open =
          IntStream.range(0, spots.size())
              .filter(i -> !filled.contains(i) && filled.containsAll(spots.get(i).restsOn()))
              .toArray();
      poses.set(number, null);
      if (open.length > 0) {
        filled.add(open[random.nextInt(open.length)]);
        PickAndPlace.Spot spot = spots.get(filled.getLast()).carriedTo(frame);
        poses.set(number, spot.pose(spot.yaw().low() + random.nextDouble() * spot.yaw().width()));
      }
    }
  }

  private static boolean hasOverlap(Scene scene, Task task, List<double @Nullable []> poses) {
    return IntStream.range(0, poses.size()).anyMatch(i -> overlapsEarlier(scene, task, poses, i));
  }

  private static boolean overlapsEarlier(
      Scene scene, Task task, List<double @Nullable []> poses, int number) {
    double[] pose = poses.get(number);
    if (pose == null || isOnSpot(task, number)) {
      return false;
    }
    Convex solid = scene.movable().get(number).solidAt(pose);
    for (int other = 0; other < poses.size(); other++) {
      double[] at = poses.get(other);
      if (at != null
          && (other < number || isOnSpot(task, other))
          && !bears(task, other, number)
          && !bears(task, number, other)) {
        Convex second = scene.movable().get(other).solidAt(at);
        if (Solids.ballGap(solid, second) <= 0
            && Solids.gap(List.of(solid), List.of(second)) == 0) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isOnSpot(Task task, int number) {
    return task.moveOf(number).filter(PickAndPlace::picksFromSpots).isPresent();
  }

  private static boolean bears(Task task, int support, int object) {
    return task.moveOf(object).filter(move -> move.pick().carrier() == support).isPresent();
  }
}
