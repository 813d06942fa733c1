package dev.cover.internal.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the shapes that a sphere may reach, sixteen bounding boxes at a time. It may name too many,
 * never too few. Immutable.
 */
public final class BoxTree {
  private static final int NODE = Kernels.BLOCK * Kernels.BOX_FIELDS;

  /**
   * Proof: pays for float arithmetic, as a fraction of the coordinates' size. It covers over 160
   * roundings of 6e-8, which is far more than one test makes. The excess only names a shape too
   * many.
   */
  private static final double FLOAT_ERROR = 1e-5;

  private final List<Convex> shapes;
  private final double[] padding;
  private final float[] boxes;

  /** For each lane of each node, a shape's complement or a child node. */
  private final int[] entries;

  private final int[] usedLanes;

  /** Shape i counts as inflated by {@code padding[i]}. */
  public BoxTree(List<Convex> shapes, double[] padding) {
    this.shapes = shapes;
    this.padding = padding;
    List<List<List<Integer>>> nodes = new ArrayList<>();
    nodes.add(groups(IntStream.range(0, shapes.size()).boxed().toList()));
    for (int node = 0; node < nodes.size(); node++) {
      for (List<Integer> group : nodes.get(node)) {
        if (group.size() > 1) {
          nodes.add(groups(group));
        }
      }
    }
    boxes = new float[nodes.size() * NODE];
    entries = new int[nodes.size() * Kernels.BLOCK];
    usedLanes = new int[nodes.size()];
    int child = 1;
    for (int node = 0; node < nodes.size(); node++) {
      usedLanes[node] = (1 << nodes.get(node).size()) - 1;
      for (int lane = 0; lane < nodes.get(node).size(); lane++) {
        List<Integer> group = nodes.get(node).get(lane);
        int only = group.getFirst();
        entries[node * Kernels.BLOCK + lane] = group.size() > 1 ? child++ : ~only;
        if (group.size() > 1) {
          write(node * NODE + lane, around(group), 0);
        } else {
          write(node * NODE + lane, shapes.get(only), padding[only]);
        }
      }
    }
  }

  /** Writes the numbers of the shapes in reach, and returns how many there are. */
  public int reached(double x, double y, double z, double radius, int[] found) {
    double padded = radius + FLOAT_ERROR * (radius + Math.abs(x) + Math.abs(y) + Math.abs(z));
    return visit(0, (float) x, (float) y, (float) z, (float) padded, found, 0);
  }

  private int visit(int node, float x, float y, float z, float radius, int[] found, int already) {
    int count = already;
    int lanes = Kernels.ACTIVE.reached(boxes, node * NODE, x, y, z, radius) & usedLanes[node];
    for (; lanes != 0; lanes &= lanes - 1) {
      int entry = entries[node * Kernels.BLOCK + Integer.numberOfTrailingZeros(lanes)];
      if (entry < 0) {
        found[count++] = ~entry;
      } else {
        count = visit(entry, x, y, z, radius, found, count);
      }
    }
    return count;
  }

  /** Cuts a set into at most one block of groups, each as full as its subtree can be. */
  private List<List<Integer>> groups(List<Integer> members) {
    int capacity = 1;
    while (capacity * Kernels.BLOCK < members.size()) {
      capacity *= Kernels.BLOCK;
    }
    List<List<Integer>> groups = new ArrayList<>();
    if (capacity == 1) {
      members.forEach(member -> groups.add(List.of(member)));
    } else {
      divide(members, capacity, groups);
    }
    return groups;
  }

  private void divide(List<Integer> members, int capacity, List<List<Integer>> groups) {
    if (members.size() <= capacity) {
      groups.add(members);
      return;
    }
    Convex bounds = around(members);
    int axis = bounds.boxHalf(0) > bounds.boxHalf(1) ? 0 : 1;
    int longest = bounds.boxHalf(2) > bounds.boxHalf(axis) ? 2 : axis;
    List<Integer> sorted = new ArrayList<>(members);
    sorted.sort(Comparator.comparingDouble(i -> shapes.get(i).centre(longest)));
    int middle = Math.ceilDiv(members.size(), capacity) / 2 * capacity;
    divide(sorted.subList(0, middle), capacity, groups);
    divide(sorted.subList(middle, sorted.size()), capacity, groups);
  }

  private Convex around(List<Integer> group) {
    double[] corners = new double[6];
    Arrays.fill(corners, 0, 3, Double.POSITIVE_INFINITY);
    Arrays.fill(corners, 3, 6, Double.NEGATIVE_INFINITY);
    for (int member : group) {
      Convex shape = shapes.get(member);
      for (int c = 0; c < 3; c++) {
        double half = padding[member];
        for (int axis = 0; axis < 3; axis++) {
          half += Math.abs(shape.boxAxis(axis, c)) * shape.boxHalf(axis);
        }
        corners[c] = Math.min(corners[c], shape.centre(c) - half);
        corners[3 + c] = Math.max(corners[3 + c], shape.centre(c) + half);
      }
    }
    return Convex.hull(corners, Rigid.identity());
  }

  private void write(int at, Convex shape, double pad) {
    double size = pad + shape.radius();
    for (int c = 0; c < 3; c++) {
      size += Math.abs(shape.centre(c));
      boxes[at + c * Kernels.BLOCK] = (float) shape.centre(c);
      boxes[at + (12 + c) * Kernels.BLOCK] = (float) shape.boxHalf(c);
      for (int axis = 0; axis < 3; axis++) {
        boxes[at + (3 + 3 * axis + c) * Kernels.BLOCK] = (float) shape.boxAxis(axis, c);
      }
    }
    boxes[at + 15 * Kernels.BLOCK] = (float) (pad + FLOAT_ERROR * size);
  }
}
