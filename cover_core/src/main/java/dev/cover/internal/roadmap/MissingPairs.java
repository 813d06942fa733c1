package dev.cover.internal.roadmap;

import dev.cover.BadInputException;
import dev.cover.internal.collision.CollisionChecker;
import dev.cover.internal.collision.World;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.robot.Arm;
import dev.cover.internal.robot.Neighbours;
import dev.cover.internal.scene.FixedBody;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Task;
import dev.cover.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.logging.log4j.LogManager;

/**
 * Makes a stored task safe whose arm had no SRDF. Release 1.0.0 let every link on one side of a
 * joint touch every link on the other, so a stored path may run through a pillar of the URDF.
 */
public final class MissingPairs {
  private MissingPairs() {}

  /** The same task with the pairs of links that it lacks, less the paths that violate them. */
  public static PathRoadmap restore(String file, Scene scene, PathRoadmap stored) {
    Task task = stored.task();

    List<Arm.Pair> missing = missingFrom(task.arm(), scene);
    if (missing.isEmpty()) {
      return stored;
    }
    CollisionChecker checker =
        new CollisionChecker(World.of(with(task, missing, List.of()), scene.clearance()));
    int[] kept =
        IntStream.range(0, stored.paths().size())
            .filter(
                path ->
                    Arrays.stream(stored.paths().get(path).edges())
                        .allMatch(edge -> checker.isFree(stored.edges().get(edge))))
            .toArray();
    int lost = stored.paths().size() - kept.length;
    if (lost > 0) {
      LogManager.getLogger(MissingPairs.class)
          .warn(
              "{}: {} of the {} paths of {} bring links of the URDF too near each other, and are"
                  + " left out; build the roadmap again",
              file,
              lost,
              stored.paths().size(),
              Text.quote(task.name()));
    }
    List<Arm.Pair> all = Stream.concat(task.arm().pairs().stream(), missing.stream()).toList();
    int[] bits =
        IntStream.concat(
                Arrays.stream(kept),
                IntStream.range(stored.startBit(0), stored.goalBit(stored.goals().size())))
            .toArray();
    return new PathRoadmap(
        with(task, all, task.fixed()),
        stored.starts(),
        stored.goals(),
        stored.vertices(),
        stored.edges(),
        Arrays.stream(kept).mapToObj(stored.paths()::get).toList(),
        stored.trees().stream().map(tree -> withOnly(bits, tree)).toList(),
        lost > 0 ? unproved(stored.coverage()) : stored.coverage(),
        stored.coverageByStart().stream().map(c -> lost > 0 ? unproved(c) : c).toList(),
        stored.growth(),
        stored.stopReason());
  }

  private static List<Arm.Pair> missingFrom(Arm arm, Scene scene) {
    try {
      return SceneReader.selfClearanceWithoutSrdf(scene).stream()
          .flatMap(gap -> new Neighbours(arm.robot(), arm.parts()).missing(arm.pairs(), gap))
          .toList();
    } catch (BadInputException e) {
      return List.of(); // The source is no scene file, so no URDF was read for it.
    }
  }

  private static Task with(Task task, List<Arm.Pair> pairs, List<FixedBody> fixed) {
    Arm arm =
        new Arm(
            task.arm().robot(),
            task.arm().parts(),
            pairs,
            task.arm().fingers(),
            task.arm().dynamics());
    return new Task(
        task.name(),
        task.from(),
        task.to(),
        arm,
        fixed,
        task.maxTilt(),
        task.moves(),
        task.isJob());
  }

  /** With fewer paths the upper bounds still hold, and the lower ones do not. */
  private static Coverage.Proved unproved(Coverage.Proved coverage) {
    return new Coverage.Proved(
        0, coverage.upper(), coverage.attainable(), new Coverage.Estimate(0, 0, 1, 0));
  }

  private static PoseTree withOnly(int[] bits, PoseTree tree) {
    int words = Math.ceilDiv(bits.length, Long.SIZE);
    int count = tree.signatures().length / tree.words();
    long[] signatures = new long[count * words];
    for (int s = 0; s < count; s++) {
      for (int bit = 0; bit < bits.length; bit++) {
        long word = tree.signatures()[s * tree.words() + bits[bit] / Long.SIZE];
        signatures[s * words + bit / Long.SIZE] |= (word >>> bits[bit] & 1) << bit;
      }
    }
    return new PoseTree(
        tree.space(),
        tree.splitDimensions(),
        tree.nodes(),
        tree.leafSignatures(),
        tree.leafCuts(),
        tree.cuts(),
        tree.cutSignatures(),
        words,
        signatures);
  }
}
