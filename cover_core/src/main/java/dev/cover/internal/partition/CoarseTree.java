package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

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
  private static final int[] DEPTHS = {0, 12, 16, 17, 18};

  /** Tuning: so near the bottom, testing the leaves' own poses is quicker than cutting again. */
  private static final int LAST_LEVELS = 4;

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
   * The leaves in which the obstacle blocks any of some edges, or comes within {@code slack} of
   * that.
   */
  public long[] blocking(List<SweptVolume> edges, double slack) {
    Descent descent = new Descent(slack);
    descent.visit(obstacle.region(), 0, EnvelopeBoundary.of(0, edges));
    return Arrays.copyOf(descent.blocked.toLongArray(), Bits.none(leaves()).length);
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
    private final BoundaryRefiner refiner;

    Descent(double slack) {
      this.slack = slack;
      refiner = new BoundaryRefiner(obstacle, slack);
    }

    void visit(Cell cell, int index, EnvelopeBoundary inherited) {
      int below = depth - cell.depth;
      Cell judged = below == 0 ? cell.point(index) : cell;
      EnvelopeBoundary boundary = inherited;
      boolean open = !boundary.freesAll(judged, slack) && !boundary.blocksAll(judged);
      if (open && below >= LAST_LEVELS && (below - LAST_LEVELS) % 2 == 0) {
        refiner.envelope.setCell(cell);
        boundary = refiner.refine(boundary);
      }
      if (boundary == null || boundary.blocksAll(judged)) {
        blocked.set(index << below, (index + 1) << below);
      } else if (boundary.freesAll(judged, slack)) {
        return;
      } else if (below == 0) {
        refiner.envelope.setCell(judged);
        blocked.set(index, refiner.envelope.seemsToBlock(boundary.segments()));
      } else {
        visit(obstacle.half(cell, 0), 2 * index, boundary);
        visit(obstacle.half(cell, 1), 2 * index + 1, boundary);
      }
    }
  }
}
