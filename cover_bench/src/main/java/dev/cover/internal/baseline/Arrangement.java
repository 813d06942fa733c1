package dev.cover.internal.baseline;

import dev.cover.Status;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.query.Answer;
import dev.cover.internal.query.Query;
import dev.cover.internal.query.Question;
import dev.cover.internal.scene.Region;
import dev.cover.internal.scene.Scene;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where every movable obstacle stands.
 *
 * @param poses x, y, z and yaw of each, in the scene's order
 */
public record Arrangement(double[][] poses) {
  /** A uniform one. */
  public static Arrangement sample(Scene scene, RandomGenerator random) {
    Arrangement arrangement = new Arrangement(new double[scene.movable().size()][4]);
    arrangement.resample(scene, random);
    return arrangement;
  }

  /** Overwrites this with another uniform one, and allocates nothing. */
  public void resample(Scene scene, RandomGenerator random) {
    for (int i = 0; i < poses.length; i++) {
      for (int coordinate = 0; coordinate < poses[i].length; coordinate++) {
        Region.Range range = scene.movable().get(i).region().range(coordinate);
        poses[i][coordinate] = range.low() + random.nextDouble() * range.width();
      }
    }
  }

  /** The obstacles as a checker takes them. */
  public List<PlacedObstacle> placed(Scene scene) {
    return IntStream.range(0, poses.length)
        .mapToObj(i -> PlacedObstacle.of(scene.movable().get(i), poses[i], scene.clearance()))
        .toList();
  }

  /** One whole lookup: poses in, answer out. Null unless it is solved. */
  public @Nullable Answer lookUp(Query query) {
    Question question = query.question();
    for (int i = 0; i < poses.length; i++) {
      double[] pose = poses[i];
      question.obstacle(i).set(pose[0], pose[1], pose[2], pose[3]);
    }
    return query.solve() == Status.SOLVED ? query.answer() : null;
  }
}
