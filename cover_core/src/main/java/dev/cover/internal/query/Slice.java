package dev.cover.internal.query;

import dev.cover.internal.partition.Bits;
import dev.cover.internal.partition.PoseTree;
import dev.cover.internal.scene.Movable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The cells of an obstacle's tree in one horizontal plane, at one yaw. */
public final class Slice {
  /**
   * A convex polygon with one signature throughout.
   *
   * @param xy x and y of each corner in the base frame, anticlockwise. Where the region has no
   *     width in x or y, neither has the polygon
   */
  public record Cell(double[] xy, long[] signature) {}

  private final PoseTree tree;
  private final double finest;
  private final int[] coordinates;

  /** The slice's place in the cube, as x, y, z and yaw; the first two are unused. */
  private final double[] level = new double[4];

  private final double[] low = {0, 0, 0, 0};
  private final double[] high = {1, 1, 1, 1};
  private final List<Cell> cells = new ArrayList<>();

  private Slice(PoseTree tree, double[] unit, double finest) {
    this.tree = tree;
    this.finest = finest;
    coordinates = tree.space().coordinates();
    for (int d = 0; d < coordinates.length; d++) {
      level[coordinates[d]] = unit[d];
    }
  }

  /**
   * Tiles the obstacle's region at the height and yaw in it that are nearest to those given.
   *
   * @param finest in metres: a box no larger than this is drawn whole, with the signature of its
   *     centre. Zero gives the exact cells
   */
  public static List<Cell> of(
      Movable obstacle, PoseTree tree, double z, double yaw, double finest) {
    ObstaclePoseSlot slot = new ObstaclePoseSlot(obstacle);
    slot.set(obstacle.region().x().low(), obstacle.region().y().low(), z, yaw);
    Slice slice = new Slice(tree, slot.unit, finest);
    slice.visit(tree.nodes()[0], 0);
    return slice.cells;
  }

  private void visit(int node, int depth) {
    double[] width = tree.space().width();
    double side = Math.max((high[0] - low[0]) * width[0], (high[1] - low[1]) * width[1]);
    if (side <= finest) {
      double[] centre = new double[coordinates.length];
      for (int d = 0; d < centre.length; d++) {
        int c = coordinates[d];
        centre[d] = c < 2 ? (low[c] + high[c]) / 2 : level[c];
      }
      add(box(), tree.signatureAt(centre));
    } else if (node < 0) {
      long[] base = tree.signature(tree.leafSignatures()[~node]);
      cut(box(), base, tree.leafCuts()[~node], tree.leafCuts()[~node + 1]);
    } else {
      int c = coordinates[tree.splitDimensions()[depth]];
      double from = low[c];
      double to = high[c];
      double middle = (from + to) / 2;
      for (int half = 0; half < 2; half++) {
        if (c < 2 || (level[c] < middle) == (half == 0)) {
          low[c] = half == 0 ? from : middle;
          high[c] = half == 0 ? middle : to;
          visit(tree.nodes()[node + half], depth + 1);
        }
      }
      low[c] = from;
      high[c] = to;
    }
  }

  private double[] box() {
    return new double[] {low[0], low[1], high[0], low[1], high[0], high[1], low[0], high[1]};
  }

  /** Splits a polygon by each cut, from {@code cut} on, that would change its signature. */
  private void cut(double[] polygon, long[] signature, int cut, int end) {
    if (polygon.length < 6) {
      return;
    }
    if (cut == end) {
      add(polygon, signature);
      return;
    }
    long[] behind = Bits.union(signature, tree.signature(tree.cutSignatures()[cut]));
    if (Arrays.equals(behind, signature)) {
      cut(polygon, signature, cut + 1, end);
    } else {
      double[] line = line(cut);
      cut(clip(polygon, line, true), behind, cut + 1, end);
      cut(clip(polygon, line, false), signature, cut + 1, end);
    }
  }

  /** The cut within the slice: the factors of x and y in the cube, and a constant. */
  private double[] line(int cut) {
    int at = cut * (coordinates.length + 1);
    double[] line = {0, 0, tree.cuts()[at + coordinates.length]};
    for (int d = 0; d < coordinates.length; d++) {
      int c = coordinates[d];
      if (c < 2) {
        line[c] = tree.cuts()[at + d];
      } else {
        line[2] += tree.cuts()[at + d] * level[c];
      }
    }
    return line;
  }

  private static double[] clip(double[] polygon, double[] line, boolean keepBehind) {
    double[] kept = new double[2 * polygon.length];
    int length = 0;
    for (int a = 0; a < polygon.length; a += 2) {
      int b = (a + 2) % polygon.length;
      double here = line[0] * polygon[a] + line[1] * polygon[a + 1] + line[2];
      double next = line[0] * polygon[b] + line[1] * polygon[b + 1] + line[2];
      if ((here < 0) == keepBehind) {
        kept[length++] = polygon[a];
        kept[length++] = polygon[a + 1];
      }
      if ((here < 0) != (next < 0)) {
        double fraction = here / (here - next);
        kept[length++] = polygon[a] + fraction * (polygon[b] - polygon[a]);
        kept[length++] = polygon[a + 1] + fraction * (polygon[b + 1] - polygon[a + 1]);
      }
    }
    return Arrays.copyOf(kept, length);
  }

  private void add(double[] unitPolygon, long[] signature) {
    double[] xy = new double[unitPolygon.length];
    for (int i = 0; i < xy.length; i++) {
      xy[i] = tree.space().low()[i % 2] + unitPolygon[i] * tree.space().width()[i % 2];
    }
    cells.add(new Cell(xy, signature));
  }
}
