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
  /** By the number of dimensions. */
  private static final int[] DEPTHS = {0, 12, 16, 17, 18};

  /** So near the bottom, testing the leaves' own poses is quicker than cutting again. */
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
   * The leaves in which the obstacle blocks any of some edges, or comes within {@code room} of
   * that.
   */
  public long[] blocking(List<Sweep> edges, double room) {
    Descent descent = new Descent(room);
    descent.visit(obstacle.region(), 0, Border.of(0, edges));
    return Arrays.copyOf(descent.blocked.toLongArray(), Bits.none(leaves()).length);
  }

  /** The same verdict for one leaf at a time. The result serves one thread. */
  public IntPredicate blocks(List<Sweep> edges) {
    Envelope envelope = new Envelope(obstacle, 0);
    Piece[] pieces = Border.of(0, edges).pieces();
    return leaf -> {
      envelope.enter(new Cell(depth, point(leaf), new double[obstacle.space.dimensions()]));
      return envelope.seemsToBlock(pieces);
    };
  }

  private final class Descent {
    final BitSet blocked = new BitSet(leaves());
    private final double room;
    private final BorderCutter cutter;

    Descent(double room) {
      this.room = room;
      cutter = new BorderCutter(obstacle, room);
    }

    void visit(Cell cell, int index, Border inherited) {
      int below = depth - cell.depth;
      Cell judged = below == 0 ? cell.point(index) : cell;
      Border border = inherited;
      boolean open = !border.freesAll(judged, room) && !border.blocksAll(judged);
      if (open && below >= LAST_LEVELS && (below - LAST_LEVELS) % 2 == 0) {
        cutter.envelope.enter(cell);
        border = cutter.rework(border);
      }
      if (border == null || border.blocksAll(judged)) {
        blocked.set(index << below, (index + 1) << below);
      } else if (border.freesAll(judged, room)) {
        return;
      } else if (below == 0) {
        cutter.envelope.enter(judged);
        blocked.set(index, cutter.envelope.seemsToBlock(border.pieces()));
      } else {
        visit(obstacle.half(cell, 0), 2 * index, border);
        visit(obstacle.half(cell, 1), 2 * index + 1, border);
      }
    }
  }
}
