package dev.cover.internal.builder.setup;

import dev.cover.internal.collision.ArmShape;
import dev.cover.internal.collision.PlacedObstacle;
import dev.cover.internal.geometry.Curve;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.CoarseTree;
import dev.cover.internal.partition.ObstacleModel;
import dev.cover.internal.partition.SweptVolume;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Scene;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The arrangement space as the builder sees it while a roadmap grows. Each obstacle has a coarse
 * tree, and an arrangement is one leaf of each. The product of the leaves is far too large to list,
 * so a uniform sample of it stands in, and a volume is a count. An obstacle that {@linkplain
 * Movable#comesAndGoes comes and goes} is absent from half of it. Immutable.
 */
public final class ArrangementSample {
  /**
   * Tuning: the default target leaves up to about 130 of these uncovered, which is enough to steer
   * by. Each costs every path a bit.
   */
  private static final int ARRANGEMENTS = 1 << 18;

  public final List<CoarseTree> trees;
  public final int arrangements;

  /** By obstacle, then arrangement. */
  private final int[][] leaves;

  /** By obstacle, the arrangements that it is in. */
  private final long[][] present;

  public ArrangementSample(Scene scene, long seed) {
    trees =
        scene.movable().stream()
            .map(m -> new CoarseTree(new ObstacleModel(m, scene.clearance())))
            .toList();
    arrangements = trees.isEmpty() ? Long.SIZE : ARRANGEMENTS;
    SplittableRandom random = new SplittableRandom(seed);
    leaves = trees.stream().map(tree -> evenly(tree.leaves(), random)).toArray(int[][]::new);
    present =
        scene.movable().stream()
            .map(
                m ->
                    m.comesAndGoes()
                        ? random.longs(arrangements / Long.SIZE).toArray()
                        : Bits.all(arrangements))
            .toArray(long[][]::new);
  }

  /** The numbers of the obstacles that are in an arrangement. */
  public IntStream obstaclesIn(int arrangement) {
    return IntStream.range(0, leaves.length)
        .filter(obstacle -> Bits.has(present[obstacle], arrangement));
  }

  public int obstacles() {
    return trees.size();
  }

  /**
   * By obstacle, the leaves in which it blocks one of some edges or comes within {@code slack} of
   * that.
   */
  public long[][] signatures(ArmShape shape, List<Curve> edges, double slack) {
    List<SweptVolume> sweptVolumes = sweptVolumes(shape, edges);
    return trees.stream()
        .map(tree -> tree.blocking(sweptVolumes, slack, Bits.all(tree.leaves())))
        .toArray(long[][]::new);
  }

  /** The same for a path, which is blocked wherever its start or its goal is. */
  public long[][] signatures(List<SweptVolume> edges, long[][] start, long[][] goal) {
    long[][] signatures = new long[trees.size()][];
    for (int obstacle = 0; obstacle < signatures.length; obstacle++) {
      CoarseTree tree = trees.get(obstacle);
      long[] known = Bits.union(start[obstacle], goal[obstacle]);
      long[] asked = Bits.minus(Bits.all(tree.leaves()), known);
      signatures[obstacle] = Bits.union(known, tree.blocking(edges, 0, asked));
    }
    return signatures;
  }

  /** Those of a few arrangements that block none of some edges. */
  public int[] freeAmong(int[] few, List<SweptVolume> edges) {
    int[] free = few;
    for (int obstacle = 0; obstacle < leaves.length; obstacle++) {
      int[] leaf = leaves[obstacle];
      long[] isIn = present[obstacle];
      long[] asked = Bits.none(trees.get(obstacle).leaves());
      Arrays.stream(free).forEach(arrangement -> Bits.add(asked, leaf[arrangement]));
      long[] blocking = trees.get(obstacle).blocking(edges, 0, asked);
      free =
          Arrays.stream(free)
              .filter(a -> !(Bits.has(isIn, a) && Bits.has(blocking, leaf[a])))
              .toArray();
    }
    return free;
  }

  /** Tells whether an arrangement blocks one of some edges; quicker, if few are asked about. */
  public IntPredicate blocker(ArmShape shape, List<Curve> edges) {
    List<SweptVolume> sweptVolumes = sweptVolumes(shape, edges);
    List<IntPredicate> tests = trees.stream().map(tree -> tree.blocks(sweptVolumes)).toList();
    return arrangement ->
        obstaclesIn(arrangement).anyMatch(o -> tests.get(o).test(leaves[o][arrangement]));
  }

  /** The arrangements in which no obstacle is in a leaf that blocks. */
  public long[] free(long[][] signatures) {
    long[] free = new long[arrangements / Long.SIZE];
    Arrays.fill(free, -1);
    for (int obstacle = 0; obstacle < leaves.length; obstacle++) {
      int[] leaf = leaves[obstacle];
      long[] blocking = signatures[obstacle];
      for (int w = 0; w < free.length; w++) {
        long blocked = 0;
        for (int bit = 0; bit < Long.SIZE; bit++) {
          int at = leaf[w * Long.SIZE + bit];
          blocked |= (blocking[at >> 6] >>> at & 1) << bit;
        }
        free[w] &= ~(blocked & present[obstacle][w]);
      }
    }
    return free;
  }

  public boolean blocks(long[][] signatures, int obstacle, int arrangement) {
    return Bits.has(present[obstacle], arrangement)
        && Bits.has(signatures[obstacle], leaves[obstacle][arrangement]);
  }

  /** Where an obstacle is in an arrangement, in its unit cube. */
  public double[] point(int obstacle, int arrangement) {
    return trees.get(obstacle).point(leaves[obstacle][arrangement]);
  }

  public PlacedObstacle placement(int obstacle, int arrangement, double clearance) {
    ObstacleModel model = trees.get(obstacle).obstacle();
    double[] pose = new double[4];
    model.space().toPose(point(obstacle, arrangement), pose);
    return PlacedObstacle.of(model.movable(), pose, clearance);
  }

  /** None if there is no obstacle to need them. */
  public List<SweptVolume> sweptVolumes(ArmShape shape, List<Curve> edges) {
    return trees.isEmpty()
        ? List.of()
        : edges.stream().map(edge -> new SweptVolume(shape, edge)).toList();
  }

  /** Every leaf equally often, in a random order. */
  private int[] evenly(int leafCount, SplittableRandom random) {
    int[] order = new int[arrangements];
    for (int i = 0; i < order.length; i++) {
      int other = random.nextInt(i + 1);
      order[i] = order[other];
      order[other] = i % leafCount;
    }
    return order;
  }
}
