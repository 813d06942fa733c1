package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The tree that an obstacle has while the roadmap grows. It is balanced and of fixed depth, so a
 * path's signatures are one bit for each leaf, and adding a path changes no other. A leaf that the
 * envelope crosses takes the verdict of one pose in it. It guides the search and proves nothing.
 * Immutable.
 */
public final class CoarseTree {
  /**
   * Tuning, by the number of dimensions. Each level guides the search more finely, and doubles the
   * memory that a path takes.
   */
  private static final int[] DEPTHS = {0, 12, 16, 16, 17};

  /** Tuning: cutting a boundary anew takes about as long as testing so many poses. */
  private static final int POSES_PER_CUT = 12;

  /** Tuning: the same for only narrowing its segments. */
  private static final int POSES_PER_NARROWING = 2;

  /** Tuning: a boundary that is younger than this has too little to gain from more work. */
  private static final int LEVELS_APART = 2;

  private final ObstacleModel obstacle;
  private final int depth;

  public CoarseTree(ObstacleModel obstacle) {
    this.obstacle = obstacle;
    depth = Math.min(DEPTHS[obstacle.space.dimensions()], obstacle.splitDimensions.length);
  }

  public ObstacleModel obstacle() {
    return obstacle;
  }

  public int leaves() {
    return 1 << depth;
  }

  /** The point of the unit cube that stands for a leaf. */
  public double[] point(int leaf) {
    Cell cell = obstacle.region();
    for (int level = depth - 1; level >= 0; level--) {
      cell = obstacle.half(cell, leaf >> level & 1);
    }
    return cell.point(leaf).centre;
  }

  /**
   * Those of some leaves in which the obstacle blocks any of some edges, or comes within {@code
   * slack} of that. The fewer are asked about, the quicker it is.
   */
  public long[] blocking(List<SweptVolume> edges, double slack, long[] asked) {
    Descent descent = new Descent(slack, asked);
    descent.visit(obstacle.region(), 0, EnvelopeBoundary.of(0, edges));
    long[] blocked = Arrays.copyOf(descent.blocked.toLongArray(), asked.length);
    return Bits.common(blocked, asked);
  }

  /** The same verdict for one leaf at a time. The result serves one thread. */
  public IntPredicate blocks(List<SweptVolume> edges) {
    EnvelopeTester envelope = new EnvelopeTester(obstacle, 0);
    SweptSegment[] segments = EnvelopeBoundary.of(0, edges).segments();
    return leaf -> {
      envelope.setCell(new Cell(depth, point(leaf), new double[obstacle.space.dimensions()]));
      return envelope.seemsToBlock(segments);
    };
  }

  private final class Descent {
    final BitSet blocked = new BitSet(leaves());
    private final double slack;
    private final long[] asked;
    private final BoundaryRefiner refiner;

    Descent(double slack, long[] asked) {
      this.slack = slack;
      this.asked = asked;
      refiner = new BoundaryRefiner(obstacle, slack);
    }

    void visit(Cell cell, int index, EnvelopeBoundary inherited) {
      int below = depth - cell.depth;
      int count = countAsked(index << below, 1 << below);
      if (count == 0) {
        return;
      }
      Cell judged = below == 0 ? cell.point(index) : cell;
      EnvelopeBoundary boundary = inherited;
      if (boundary.freesAll(judged, slack)) {
        return;
      }
      if (count > POSES_PER_NARROWING
          && cell.depth >= boundary.depth() + LEVELS_APART
          && !boundary.blocksAll(cell)) {
        boundary = sharpened(boundary, cell, count);
      }
      if (boundary == null || boundary.blocksAll(judged)) {
        blocked.set(index << below, (index + 1) << below);
      } else if (below == 0) {
        refiner.envelope.setCell(judged);
        blocked.set(index, refiner.envelope.seemsToBlock(boundary.segments()));
      } else {
        visit(obstacle.half(cell, 0), 2 * index, boundary);
        visit(obstacle.half(cell, 1), 2 * index + 1, boundary);
      }
    }

    /** Does as much for a boundary as the poses that it leaves undecided will repay. */
    private @Nullable EnvelopeBoundary sharpened(EnvelopeBoundary boundary, Cell cell, int poses) {
      double undecided = poses * (boundary.openFraction(cell) - boundary.freeFraction(cell));
      if (undecided > POSES_PER_CUT) {
        refiner.envelope.setCell(cell);
        return refiner.refine(boundary);
      }
      if (undecided > POSES_PER_NARROWING && boundary.outer().isEmpty()) {
        refiner.envelope.setCell(cell);
        return boundary.narrowed(refiner.envelope.narrow(boundary.segments()), cell);
      }
      return boundary;
    }

    /** The count is a power of two, and the first a multiple of it. */
    private int countAsked(int first, int count) {
      if (count < Long.SIZE) {
        return Long.bitCount(asked[first >> 6] >>> first & ((1L << count) - 1));
      }
      int sum = 0;
      for (int w = first >> 6; w < (first + count) >> 6; w++) {
        sum += Long.bitCount(asked[w]);
      }
      return sum;
    }
  }
}
