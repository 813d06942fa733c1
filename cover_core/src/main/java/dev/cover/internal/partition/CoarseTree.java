package dev.cover.internal.partition;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
/**
 * The tree that an obstacle has while the roadmap grows. It is balanced and of fixed depth, so an
 * edge's signatures are one bit for each leaf, and adding an edge changes no other. A leaf that the
 * envelope crosses takes the verdict of one pose in it. It guides the search and proves nothing.
 * Immutable.
 */
public final class CoarseTree {
  /** By the number of dimensions. */
  private static final int[] DEPTHS = {0, 12, 16, 17, 18};

  /** So near the bottom, testing the leaves' own poses is quicker than narrowing the pieces. */
  private static final int LAST_LEVELS = 2;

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
    return pointIn(cell, leaf).centre;
  }

  /** The leaves in which the obstacle blocks an edge, or comes within {@code room} of doing so. */
  public long[] blocking(Sweep edge, double room) {
    BitSet blocked = new BitSet(leaves());
    descend(new Envelope(obstacle, room), obstacle.region(), 0, edge.pieces().toArray(Piece[]::new), blocked);
    return Arrays.copyOf(blocked.toLongArray(), Bits.none(leaves()).length);
  }

  private void descend(Envelope envelope, Cell cell, int index, Piece[] pieces, BitSet blocked) {
    int below = depth - cell.depth;
    if (below == 0) {
      envelope.enter(pointIn(cell, index));
      blocked.set(index, envelope.seemsToBlock(pieces));
      return;
    }
    Piece[] near = pieces;
    if (below >= LAST_LEVELS) {
      envelope.enter(cell);
      if (envelope.mustBlock(pieces)) {
        blocked.set(index << below, (index + 1) << below);
        return;
      }
      near = envelope.narrow(pieces);
    }
    for (int side = 0; side < 2 && near.length > 0; side++) {
      descend(envelope, obstacle.half(cell, side), 2 * index + side, near, blocked);
    }
  }

  private static Cell pointIn(Cell leaf, int index) {
    SplittableRandom random = new SplittableRandom(index);
    double[] point = new double[leaf.centre.length];
    for (int d = 0; d < point.length; d++) {
      point[d] = leaf.centre[d] + leaf.half[d] * (2 * random.nextDouble() - 1);
    }
    return new Cell(leaf.depth, point, new double[point.length]);
  }
}
