package dev.cover.internal.partition;

import dev.cover.internal.collision.Margins;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.ConvexHull;
import dev.cover.internal.geometry.Meshes;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Rigid;
import dev.cover.internal.geometry.Shape;
import dev.cover.internal.scene.Movable;
import dev.cover.internal.scene.Region;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * A movable obstacle as the partition sees it: its core, its clearance and its cells. Immutable.
 */
public final class ObstacleModel {
  /**
   * Tuning: cells are not halved below this width, in metres. It is about the arm's finest chord
   * error, by which a proof may overshoot in any case.
   */
  private static final double NARROWEST = 5e-5;

  private final Movable movable;
  final PoseSpace space;
  final Convex core;

  /** A part that is nearer the core than this blocks; one that is further does not. */
  final double reach;

  /** How far the shape extends from its axis of yaw; zero if it does not turn. */
  final double lever;

  final int[] splitDimensions;
  private final double[][] halves;
  private final Inner[] inners;

  /**
   * A shape inside the obstacle at every yaw of a cell, once it is inflated by {@code reach}, which
   * is negative if there is none.
   */
  record Inner(Convex core, double reach) {}

  public ObstacleModel(Movable movable, double clearance) {
    this.movable = movable;
    space = PoseSpace.of(movable);
    Shape shape =
        movable.shape() instanceof Shape.Mesh mesh ? ConvexHull.of(mesh) : movable.shape();
    core = Convex.of(shape, Poses.IDENTITY);
    reach = clearance + movable.tolerance() + core.rounding();
    double[] points = core.enclosingPoints();
    lever =
        IntStream.range(0, space.turns() ? points.length / 3 : 0)
            .mapToDouble(i -> Convex.norm(points[3 * i], points[3 * i + 1], 0))
            .max()
            .orElse(0);
    splitDimensions = schedule();
    halves = new double[splitDimensions.length + 1][space.dimensions()];
    Arrays.fill(halves[0], 0.5);
    for (int depth = 0; depth < splitDimensions.length; depth++) {
      halves[depth + 1] = halves[depth].clone();
      halves[depth + 1][splitDimensions[depth]] /= 2;
    }
    inners = new Inner[halves.length];
    for (int depth = 0; depth < inners.length; depth++) {
      boolean same = depth > 0 && space.coordinates()[splitDimensions[depth - 1]] != Region.YAW;
      double yaw =
          space.turns() ? halves[depth][space.dimensions() - 1] * space.width()[Region.YAW] : 0;
      inners[depth] = same ? inners[depth - 1] : inner(shape, lever * yaw);
    }
  }

  public Movable movable() {
    return movable;
  }

  public PoseSpace space() {
    return space;
  }

  /** Whether the hull that stands for it is its true shape, so that "must block" is a proof. */
  boolean isExact() {
    return !(movable.shape() instanceof Shape.Mesh mesh) || mesh.convex();
  }

  /** What is proved further from the core than this does not block. */
  double outerReach() {
    return reach + core.outerRounding() - core.rounding() + Margins.ROUNDING;
  }

  /** The metres that a point of the shape moves per unit of a dimension. */
  public double extent(int dimension) {
    int coordinate = space.coordinates()[dimension];
    return space.width()[coordinate] * (coordinate == Region.YAW ? lever : 1);
  }

  Cell region() {
    return new Cell(0, halves[0], halves[0]);
  }

  boolean canHalve(Cell cell) {
    return cell.depth < splitDimensions.length;
  }

  /** The low (0) or high (1) half of a cell. */
  Cell half(Cell cell, int side) {
    int dimension = splitDimensions[cell.depth];
    double[] centre = cell.centre.clone();
    centre[dimension] += (side - 0.5) * cell.half[dimension];
    return new Cell(cell.depth + 1, centre, halves[cell.depth + 1]);
  }

  Inner inner(Cell cell) {
    return inners[cell.depth];
  }

  /** Always halves the dimension that is longest in metres. */
  private int[] schedule() {
    double[] widths = new double[space.dimensions()];
    Arrays.setAll(widths, this::extent);
    int[] halvings = new int[widths.length];
    List<Integer> order = new ArrayList<>();
    while (order.size() < PoseTree.MAX_DEPTH && widths.length > 0) {
      int longest = 0;
      for (int d = 1; d < widths.length; d++) {
        longest = widths[d] > widths[longest] ? d : longest;
      }
      if (widths[longest] < NARROWEST || halvings[longest]++ == PoseTree.MAX_HALVINGS) {
        break;
      }
      widths[longest] /= 2;
      order.add(longest);
    }
    return order.stream().mapToInt(Integer::intValue).toArray();
  }

  /**
   * Shrinks the shape so that it stays inside itself when its points move level by {@code play}. A
   * turn of h from the cell's middle yaw moves no point further than lever × h, which is the play.
   * A point that is s inside the shape's sides ends at most play - s outside them, so what the
   * shape cannot give up is taken off the reach.
   */
  private Inner inner(Shape shape, double play) {
    if (play > 0 && shape instanceof Shape.Box(double x, double y, double z)) {
      double shrink = Math.min(play, Math.min(x, y) / 2);
      Shape smaller = new Shape.Box(x - 2 * shrink, y - 2 * shrink, z);
      return new Inner(Convex.of(smaller, Poses.IDENTITY), reach - (play - shrink));
    }
    if (play > 0 && shape instanceof Shape.Mesh hull) {
      return shrunken(hull, play);
    }
    return new Inner(core, reach - play);
  }

  /**
   * If a hull H holds a ball B about the origin, then kH + (1 - k)B lies in H, because H is convex.
   * So the hull scaled by k has (1 - k) of the ball's radius to spare on every side.
   */
  private Inner shrunken(Shape.Mesh hull, double play) {
    List<Vector3D> points =
        IntStream.range(0, hull.vertices().length / 3)
            .mapToObj(i -> Meshes.vertex(hull, i))
            .toList();
    Vector3D middle = Vector3D.centroid(points);
    double ball = hull.triangles().length == 0 ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < hull.triangles().length; i += 3) {
      Vector3D a = points.get(hull.triangles()[i]);
      Vector3D normal =
          points
              .get(hull.triangles()[i + 1])
              .subtract(a)
              .cross(points.get(hull.triangles()[i + 2]).subtract(a));
      if (normal.norm() > 0) {
        ball = Math.min(ball, Math.abs(normal.dot(a.subtract(middle))) / normal.norm());
      }
    }
    double shrink = Double.isFinite(ball) ? Math.min(play, ball) : 0;
    double fraction = shrink > 0 ? shrink / ball : 0;
    double[] scaled =
        points.stream()
            .flatMapToDouble(p -> Arrays.stream(p.lerp(middle, fraction).toArray()))
            .toArray();
    return new Inner(Convex.hull(scaled, Rigid.identity()), reach - (play - shrink));
  }
}
