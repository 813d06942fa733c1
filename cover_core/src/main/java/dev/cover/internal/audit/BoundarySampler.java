package dev.cover.internal.audit;

import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Draws poses beside the borders of a tree's leaves, where a certificate has least to spare. */
final class BoundarySampler {
  /** Distances from the border are spread evenly over the decades between these, in metres. */
  private static final double FURTHEST = 2e-3;

  private static final double NEAREST = 1e-8;

  /** Tuning: more tries put more of the poses beside a cut, rather than beside a face. */
  private static final int TRIES_FOR_A_CUT = 8;

  private final PoseTree tree;
  private final Movable obstacle;
  private final int dimensions;

  /** By node, the leaves below it. */
  private final int[] leaves;

  /** By dimension, the most metres that a point of the shape moves across the whole cube. */
  private final double[] metres;

  /** Two poses (x, y, z, yaw) that face each other across a border. */
  record Crossing(double[] here, double[] there) {}

  BoundarySampler(PoseTree tree, Movable obstacle) {
    this.tree = tree;
    this.obstacle = obstacle;
    dimensions = tree.space().dimensions();
    int[] nodes = tree.nodes();
    leaves = new int[nodes.length];
    for (int node = nodes.length - 1; node >= 0; node--) {
      leaves[node] = nodes[node] < 0 ? 1 : leaves[nodes[node]] + leaves[nodes[node] + 1];
    }
    ReferenceSolid solid = ReferenceSolid.of(obstacle.shape(), Frame.BASE);
    double lever = solid.middle().length() + solid.radius();
    metres =
        Arrays.stream(tree.space().coordinates())
            .mapToDouble(c -> tree.space().width()[c] * (c == Region.YAW ? lever : 1))
            .toArray();
  }

  /** A region of one pose has none. */
  boolean exist() {
    return dimensions > 0;
  }

  /** Every leaf is as likely as any other; its cuts are likelier than its faces. */
  Crossing draw(SplittableRandom random) {
    double[] low = new double[dimensions];
    double[] width = new double[dimensions];
    Arrays.fill(width, 1);
    int node = 0;
    for (int depth = 0; tree.nodes()[node] >= 0; depth++) {
      int side = random.nextInt(leaves[node]) < leaves[tree.nodes()[node]] ? 0 : 1;
      int d = tree.splitDimensions()[depth];
      width[d] /= 2;
      low[d] += side * width[d];
      node = tree.nodes()[node] + side;
    }
    int leaf = ~tree.nodes()[node];
    int first = tree.leafCuts()[leaf];
    int end = tree.leafCuts()[leaf + 1];
    double[] point = new double[dimensions];
    for (int tries = first < end && random.nextInt(4) > 0 ? TRIES_FOR_A_CUT : 0;
        tries > 0;
        tries--) {
      Arrays.setAll(point, d -> low[d] + width[d] * random.nextDouble());
      int d = ontoCut(random.nextInt(first, end), point, width);
      if (point[d] >= low[d] && point[d] <= low[d] + width[d]) {
        return across(point, d, random);
      }
    }
    Arrays.setAll(point, d -> low[d] + width[d] * random.nextDouble());
    int d = random.nextInt(dimensions);
    point[d] = low[d] + width[d] * random.nextInt(2);
    return across(point, d, random);
  }

  /** Moves a point onto a cut along the dimension that it is steepest in, and returns that. */
  private int ontoCut(int cut, double[] point, double[] width) {
    int at = cut * (dimensions + 1);
    float[] cuts = tree.cuts();
    double value = cuts[at + dimensions];
    int steepest = 0;
    for (int d = 0; d < dimensions; d++) {
      value += cuts[at + d] * point[d];
      steepest =
          Math.abs(cuts[at + d]) * width[d] > Math.abs(cuts[at + steepest]) * width[steepest]
              ? d
              : steepest;
    }
    point[steepest] -= value / cuts[at + steepest];
    return steepest;
  }

  private Crossing across(double[] point, int d, SplittableRandom random) {
    double distance = FURTHEST * Math.pow(NEAREST / FURTHEST, random.nextDouble());
    double step = (random.nextBoolean() ? distance : -distance) / metres[d];
    return new Crossing(pose(point, d, step), pose(point, d, -step));
  }

  private double[] pose(double[] point, int d, double step) {
    double[] moved = point.clone();
    moved[d] += step;
    double[] pose = new double[4];
    tree.space().toPose(moved, pose);
    Arrays.setAll(
        pose,
        c ->
            Math.clamp(
                pose[c], obstacle.region().range(c).low(), obstacle.region().range(c).high()));
    return pose;
  }
}
