package dev.cover.internal.roadmap;

import dev.cover.internal.geometry.Shape;
import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.PoseBox;
import dev.cover.internal.partition.PoseSpace;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks up the poses around a snapped one, for a report whose true pose may be further than the
 * tolerance from it.
 *
 * <p>A tree speaks for the shape inflated by the tolerance. So for every possible true pose it is
 * enough to look up one that is part of the way there, from which the rest is within the tolerance.
 * Those poses lie in a few boxes, and a path is free if it is free throughout them.
 *
 * <p>Belongs to one thread, and allocates nothing.
 */
public final class Neighbourhood {
  /**
   * Tuning: the bound on the work for one obstacle. Past it every path counts as blocked, so less
   * refuses more reports and is no less safe.
   */
  public static final int MAX_VISITED_CELLS = 4096;

  /** Tuning: more boxes follow a shape that swings about a distant origin more closely. */
  private static final int MAX_BOXES = 16;

  /**
   * The most nodes that one walk reads. Once it has given up, each open level of the descent reads
   * one more, and so does each of a box's two pieces.
   */
  public static final int MAX_NODE_READS =
      MAX_VISITED_CELLS + PoseTree.MAX_DEPTH + 2 * MAX_BOXES + 1;

  private final PoseTree tree;
  private final PoseSpace space;
  private final double tolerance;
  private final Extent extent;

  /** The least turn that leaves the shape as it is. */
  private final double period;

  private final long[] paths;

  /** The box, as x, y, z and yaw; then the box and the present cell in the tree's cube. */
  private final double[] lowPose = new double[4];

  private final double[] highPose = new double[4];
  private final double[] low = new double[4];
  private final double[] high = new double[4];
  private final double[] cellLow = new double[4];
  private final double[] cellHigh = {1, 1, 1, 1};
  private int visited;

  /** Null in a lookup. Otherwise it collects the boxes. */
  private @Nullable List<PoseBox> collected;

  public Neighbourhood(Movable obstacle, PoseTree tree, int pathCount) {
    this.tree = tree;
    space = tree.space();
    tolerance = obstacle.tolerance();
    extent = Extent.of(obstacle.shape());
    boolean isSquare = obstacle.shape() instanceof Shape.Box box && box.x() == box.y();
    period = isSquare ? Math.PI / 2 : space.yawPeriod();
    paths = Arrays.copyOf(Bits.all(pathCount), tree.words());
  }

  /** All that a lookup reads of an obstacle's tree for a pose: its point, and the boxes around. */
  public static List<PoseBox> boxesLookedUp(SnappedPose pose) {
    PoseSpace space = PoseSpace.of(pose.obstacle());
    double[] point =
        Arrays.stream(space.coordinates())
            .mapToDouble(
                c -> Math.clamp((pose.xyzYaw()[c] - space.low()[c]) / space.width()[c], 0, 1))
            .toArray();
    List<PoseBox> boxes = new ArrayList<>(List.of(new PoseBox(point, point)));
    if (pose.excess() > 0) {
      int[] none = {};
      PoseTree oneLeaf =
          new PoseTree(
              space,
              none,
              new int[] {~0},
              new int[1],
              new int[2],
              new float[0],
              none,
              0,
              new long[0]);
      Neighbourhood around = new Neighbourhood(pose.obstacle(), oneLeaf, 0);
      around.collected = boxes;
      around.addBlockedPaths(pose.xyzYaw(), pose.excess(), new long[0]);
    }
    return boxes;
  }

  /**
   * ORs into {@code blocked} the paths that a true pose may block. The bits of starts and goals are
   * left alone, because they stand for a proof of blocking.
   *
   * @param snapped x, y, z and yaw of an obstacle that can turn
   * @param excess see {@link SnappedPose}
   */
  public void addBlockedPaths(double[] snapped, double excess, long[] blocked) {
    double reach = tolerance + excess;
    double turn = 2 * Math.asin(Math.min(1, reach / extent.width()));
    double below = snapped[Region.YAW] - space.low()[Region.YAW];
    double above = space.width()[Region.YAW] - below;
    double gap = period - space.width()[Region.YAW];
    boolean reachesOverGap = gap > 0 && turn >= gap + Math.min(below, above);
    boolean isClipped = gap > 0 && !reachesOverGap;
    double least = isClipped ? -Math.min(turn, below) : -turn;
    double most = isClipped ? Math.min(turn, above) : turn;
    // Part of the way to a pose beyond the gap in the region's yaw may lie in that gap.
    double fraction = reachesOverGap ? 1 : fractionOfTheWay(excess, Math.max(-least, most));
    double swing = extent.anchorLever() * (most - least) / 2;
    int boxes = (int) Math.clamp(Math.ceil(swing / reach), 1, MAX_BOXES);
    double step = (most - least) / boxes;
    visited = 0;
    for (int box = 0; box < boxes; box++) {
      setPositions(snapped, least + (box + 0.5) * step, fraction, reach, swing / boxes);
      addYaws(snapped[Region.YAW] + fraction * (least + box * step), fraction * step, blocked);
    }
    for (int w = 0; visited > MAX_VISITED_CELLS && w < paths.length; w++) {
      blocked[w] |= paths[w];
    }
  }

  /**
   * The fraction s of the way to a true pose after which the rest is within the tolerance. A
   * point's chord is no longer than reach = tolerance + excess, and its track bends by at most
   * lever turn². At s it is within s (1 - s) lever turn² / 2 of the chord, so the rest is at most
   * (1 - s) reach + s lever turn² / 2. Setting that equal to the tolerance gives s.
   */
  private double fractionOfTheWay(double excess, double turn) {
    double gain = tolerance + excess - extent.lever() * turn * turn / 2;
    return gain > excess ? excess / gain : 1;
  }

  /** The anchor stays within reach, so the origin swings about it as the shape turns. */
  private void setPositions(
      double[] snapped, double turn, double fraction, double reach, double swing) {
    double yaw = snapped[Region.YAW];
    double cos = Math.cos(yaw + turn) - Math.cos(yaw);
    double sin = Math.sin(yaw + turn) - Math.sin(yaw);
    double[] anchor = extent.anchor();
    setRange(
        0, snapped[0] - fraction * (cos * anchor[0] - sin * anchor[1]), fraction * (reach + swing));
    setRange(
        1, snapped[1] - fraction * (sin * anchor[0] + cos * anchor[1]), fraction * (reach + swing));
    setRange(2, snapped[2], fraction * reach);
  }

  private void setRange(int coordinate, double middle, double half) {
    lowPose[coordinate] = middle - half;
    highPose[coordinate] = middle + half;
  }

  /** Looks a range of yaw up in the tree's first period, in two pieces if it wraps. */
  private void addYaws(double from, double width, long[] blocked) {
    double first = space.low()[Region.YAW];
    double wrapped = from - Math.floor((from - first) / period) * period;
    lowPose[Region.YAW] = wrapped;
    highPose[Region.YAW] = Math.min(wrapped + width, first + period);
    addBox(blocked);
    if (wrapped + width >= first + period) {
      lowPose[Region.YAW] = first;
      highPose[Region.YAW] = Math.min(wrapped + width - period, first + period);
      addBox(blocked);
    }
  }

  private void addBox(long[] blocked) {
    for (int c = 0; c < lowPose.length; c++) {
      if (highPose[c] < space.low()[c] || lowPose[c] > space.low()[c] + space.width()[c]) {
        return;
      }
    }
    for (int d = 0; d < space.dimensions(); d++) {
      int c = space.coordinates()[d];
      low[d] = Math.clamp((lowPose[c] - space.low()[c]) / space.width()[c], 0, 1);
      high[d] = Math.clamp((highPose[c] - space.low()[c]) / space.width()[c], 0, 1);
    }
    if (collected != null) {
      collected.add(new PoseBox(low.clone(), high.clone()));
    }
    Arrays.fill(cellLow, 0);
    Arrays.fill(cellHigh, 1);
    visit(tree.nodes()[0], 0, blocked);
  }

  private void visit(int node, int depth, long[] blocked) {
    if (++visited > MAX_VISITED_CELLS) {
      return;
    }
    if (node < 0) {
      add(tree.leafSignatures()[~node], blocked);
      for (int cut = tree.leafCuts()[~node]; cut < tree.leafCuts()[~node + 1]; cut++) {
        if (minSide(cut) < 0) {
          add(tree.cutSignatures()[cut], blocked);
        }
      }
      return;
    }
    int d = tree.splitDimensions()[depth];
    double from = cellLow[d];
    double to = cellHigh[d];
    double middle = (from + to) / 2;
    if (low[d] < middle) {
      cellHigh[d] = middle;
      visit(tree.nodes()[node], depth + 1, blocked);
      cellHigh[d] = to;
    }
    if (high[d] >= middle) {
      cellLow[d] = middle;
      visit(tree.nodes()[node + 1], depth + 1, blocked);
      cellLow[d] = from;
    }
  }

  /** The least value of a cut over the part of the box that is in the present cell. */
  private double minSide(int cut) {
    int at = cut * (space.dimensions() + 1);
    double side = tree.cuts()[at + space.dimensions()];
    for (int d = 0; d < space.dimensions(); d++) {
      double factor = tree.cuts()[at + d];
      side += factor * (factor > 0 ? Math.max(low[d], cellLow[d]) : Math.min(high[d], cellHigh[d]));
    }
    return side;
  }

  private void add(int signature, long[] blocked) {
    for (int w = 0; w < paths.length; w++) {
      blocked[w] |= paths[w] & tree.signatures()[signature * paths.length + w];
    }
  }
}
