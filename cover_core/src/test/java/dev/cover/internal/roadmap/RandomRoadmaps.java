package dev.cover.internal.roadmap;

import dev.cover.internal.geometry.Curve;
import dev.cover.internal.motion.Trajectory;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.scene.NamedPose;
import dev.cover.internal.scene.Scene;
import dev.cover.internal.scene.SceneReader;
import dev.cover.internal.scene.Task;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Well-formed roadmaps with random trees. They certify nothing; they exercise what reads them. */
public final class RandomRoadmaps {
  /** Obstacles whose trees have 0, 1, 2, 3 and 4 dimensions. */
  public static final String OBSTACLES =
      """
        post: {cylinder: {radius: 0.03, height: 0.2}, region: {x: 0.5, y: 0.5, z: 0.1}}
        slider: {sphere: {radius: 0.03}, region: {x: 0.6, y: [-0.3, 0.3], z: 0.1}}
        ball: {sphere: {radius: 0.05}, region: {x: [0.3, 0.8], y: [-0.5, 0.5], z: 0.05}}
        carton:
          box: {size: [0.2, 0.1, 0.2]}
          region: {x: [0.3, 0.8], y: [-0.5, 0.5], z: 0.1, yaw: [-3.1416, 3.1416]}
        drone:
          box: {size: [0.1, 0.06, 0.04]}
          region: {x: [0.3, 0.8], y: [-0.5, 0.5], z: [0.2, 0.6], yaw: [-0.5, 0.7]}
      """;

  private static final int SIGNATURES = 60;

  private final SplittableRandom random;

  private RandomRoadmaps(long seed) {
    random = new SplittableRandom(seed);
  }

  /** A Panda with two starts, two goals, and the obstacles in these lines of YAML. */
  public static Scene scene(String obstacles) {
    String text =
        """
        robot: panda
        clearance: 0.005
        fixed:
          table: {box: {size: [1.6, 1.6, 0.04]}, xyz: [0.4, 0, -0.02], touches: [panda_link0]}
        poses:
          home: {joints: [0, -0.785, 0, -2.356, 0, 1.571, 0.785]}
          aside: {joints: [1, -0.785, 0, -2.356, 0, 1.571, 0.785]}
          left: {joints: [0.6, 0.3, 0, -2, 0, 2.3, 0.785]}
          right: {joints: [-0.6, 0.3, 0, -2, 0, 2.3, 0.785]}
        tasks:
          pick: {from: [home, aside], to: [left, right]}
        movable:
        """;
    return SceneReader.parse(text + obstacles, "cell.yaml", _ -> {});
  }

  /** Each tree has about so many leaves, and blocks so that every status turns up. */
  public static StoredRoadmap of(Scene scene, int pathCount, int leaves) {
    RandomRoadmaps maker = new RandomRoadmaps(pathCount);
    Task task = scene.tasks().getFirst();
    List<Terminal> starts = terminals(task.from());
    List<Terminal> goals = terminals(task.to());
    List<Curve> edges = new ArrayList<>();
    List<StoredPath> paths = new ArrayList<>();
    for (int r = 0; r < pathCount; r++) {
      double[][] ends = {starts.get(r % 2).q(), goals.get(r / 2 % 2).q()};
      edges.add(new Curve(ends));
      double[][] rest = new double[2][ends[0].length];
      Trajectory trajectory = new Trajectory(new double[] {0, 3 + r / 64.0}, ends, rest, rest);
      paths.add(new StoredPath(r % 2, r / 2 % 2, new int[] {r}, trajectory));
    }
    List<PoseTree> trees =
        scene.movable().stream().map(o -> maker.tree(PoseSpace.of(o), pathCount, leaves)).toList();
    Coverage.Proved coverage =
        new Coverage.Proved(0.5, 0.6, 0.8, new Coverage.Estimate(0.55, 0.54, 0.56, 1000));
    PathRoadmap taskRoadmap =
        new PathRoadmap(
            task,
            starts,
            goals,
            4,
            edges,
            paths,
            trees,
            coverage,
            List.of(coverage, coverage),
            IntStream.range(0, pathCount).mapToDouble(r -> 0.5 - 0.3 / (1 + r)).toArray(),
            StopReason.TARGET);
    return new StoredRoadmap(scene, -7, List.of(taskRoadmap));
  }

  /** A uniform point of a tree's cube, now and then on a border between cells. */
  public static double[] unit(PoseSpace space, SplittableRandom random) {
    double[] unit = new double[space.dimensions()];
    Arrays.setAll(
        unit, _ -> random.nextInt(8) == 0 ? random.nextInt(9) / 8.0 : random.nextDouble());
    return unit;
  }

  private static List<Terminal> terminals(List<NamedPose> poses) {
    return poses.stream().map(p -> new Terminal(p.name(), ((NamedPose.Joints) p).q())).toList();
  }

  private PoseTree tree(PoseSpace space, int pathCount, int leafTarget) {
    int dimensions = space.dimensions();
    int depth = Math.min(PoseTree.MAX_DEPTH, dimensions * PoseTree.MAX_HALVINGS);
    int[] schedule = IntStream.range(0, depth).map(k -> (k + k / 12) % dimensions).toArray();
    List<Integer> nodes = new ArrayList<>(List.of(0));
    grow(nodes, 0, depth, leafTarget);
    int leaves = 0;
    for (int n = 0; n < nodes.size(); n++) {
      if (nodes.get(n) < 0) {
        nodes.set(n, ~leaves++);
      }
    }
    int[] leafCuts = new int[leaves + 1];
    for (int leaf = 0; leaf < leaves; leaf++) {
      leafCuts[leaf + 1] = leafCuts[leaf] + Math.max(0, random.nextInt(7) - 2);
    }
    float[] cuts = new float[leafCuts[leaves] * (dimensions + 1)];
    for (int i = 0; i < cuts.length; i++) {
      cuts[i] = random.nextFloat(-1, 1);
    }
    int words = Math.ceilDiv(pathCount + 4, Long.SIZE);
    return new PoseTree(
        space,
        schedule,
        nodes.stream().mapToInt(Integer::intValue).toArray(),
        random.ints(leaves, 0, SIGNATURES).toArray(),
        leafCuts,
        cuts,
        random.ints(leafCuts[leaves], 0, SIGNATURES).toArray(),
        words,
        signatures(pathCount, words));
  }

  private void grow(List<Integer> nodes, int at, int levelsLeft, int leaves) {
    if (leaves == 1 || levelsLeft == 0) {
      nodes.set(at, -1);
      return;
    }
    int low = nodes.size();
    nodes.set(at, low);
    nodes.addAll(List.of(0, 0));
    int fraction = random.nextInt(1, leaves);
    grow(nodes, low, levelsLeft - 1, fraction);
    grow(nodes, low + 1, levelsLeft - 1, leaves - fraction);
  }

  /** Each blocks a run of the quickest paths; a few block a start or goal, and all its paths. */
  private long[] signatures(int pathCount, int words) {
    long[] all = new long[SIGNATURES * words];
    for (int s = 0; s < SIGNATURES; s++) {
      long[] signature = new long[words];
      int terminal = s % 15;
      int run = (int) (Math.pow(random.nextDouble(), 6) * 1.15 * pathCount);
      for (int r = 0; r < pathCount; r++) {
        if (r < run || terminal == r % 2 || terminal == 2 + r / 2 % 2) {
          Bits.add(signature, r);
        }
      }
      if (terminal < 4) {
        Bits.add(signature, pathCount + terminal);
      }
      System.arraycopy(signature, 0, all, s * words, words);
    }
    return all;
  }
}
