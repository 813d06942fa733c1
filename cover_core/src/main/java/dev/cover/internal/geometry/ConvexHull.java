package dev.cover.internal.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * Quickhull (Barber, Dobkin and Huhdanpaa) with exact side tests, so that no input point is left
 * outside however flat, repeated or nearly coplanar the points are.
 */
public final class ConvexHull {
  /**
   * Proof: points that are all this near a line, in metres, count as a segment. What that leaves
   * out is a millionth of the margin for arithmetic.
   */
  private static final double THINNEST = 1e-12;

  /** Proof: smaller coordinates count as zero, so that no product of differences underflows. */
  private static final double SMALLEST = 1e-30;

  /** Anticlockwise from outside. Neighbour k lies across the edge from corner k to the next. */
  private static final class Face {
    final Vector3D[] corners;
    final Face[] neighbours = new Face[3];
    List<Vector3D> outside = new ArrayList<>(0);
    boolean removed;

    Face(Vector3D... corners) {
      this.corners = corners;
    }

    double height(Vector3D point) {
      return Orientation.of(corners[0], corners[1], corners[2], point);
    }
  }

  private final List<Face> faces = new ArrayList<>();

  private ConvexHull() {}

  /**
   * The hull of a mesh's vertices, with faces that look outwards. A flat mesh gives a two-sided
   * sheet, and a segment or a point gives one triangle with no area.
   */
  public static Shape.Mesh of(Shape.Mesh mesh) {
    List<Vector3D> points = new ArrayList<>();
    double[] xyz =
        Arrays.stream(mesh.vertices()).map(x -> Math.abs(x) < SMALLEST ? 0 : x).toArray();
    for (int i = 0; i < xyz.length; i += 3) {
      points.add(Vector3D.of(xyz[i], xyz[i + 1], xyz[i + 2]));
    }
    Vector3D a = greatest(points, points.getFirst()::distanceSq);
    Vector3D b = greatest(points, a::distanceSq);
    Vector3D c = greatest(points, p -> a.vectorTo(b).cross(a.vectorTo(p)).normSq());
    Vector3D normal = a.vectorTo(b).cross(a.vectorTo(c));
    MeshBuilder hull = new MeshBuilder();
    if (normal.norm() <= THINNEST * a.distance(b)) {
      hull.add(a, b, b);
      return hull.build(true);
    }
    Vector3D d = greatest(points, p -> Math.abs(Orientation.of(a, b, c, p)));
    boolean flat = Orientation.of(a, b, c, d) == 0;
    // A flat hull is the base of a pyramid on it.
    Vector3D apex = flat ? a.add(normal.withNorm(1 + a.norm())) : d;
    for (Face face : new ConvexHull().grow(points, a, b, c, apex)) {
      Vector3D[] p = face.corners;
      if (!flat) {
        hull.add(p[0], p[1], p[2]);
      } else if (!Arrays.asList(p).contains(apex)) {
        hull.add(p[0], p[1], p[2]);
        hull.add(p[0], p[2], p[1]);
      }
    }
    return hull.build(true);
  }

  private List<Face> grow(List<Vector3D> points, Vector3D a, Vector3D b, Vector3D c, Vector3D d) {
    // Two faces back to back, of which d sees one.
    Face front = new Face(a, b, c);
    Face back = new Face(a, c, b);
    Arrays.fill(front.neighbours, back);
    Arrays.fill(back.neighbours, front);
    faces.addAll(List.of(front, back));
    addCorner(d, front.height(d) > 0 ? front : back);
    distribute(points, faces.stream().filter(face -> !face.removed).toList());
    for (int next = 0; next < faces.size(); next++) {
      Face face = faces.get(next);
      if (!face.outside.isEmpty()) {
        addCorner(greatest(face.outside, face::height), face);
      }
    }
    return faces.stream().filter(face -> !face.removed).toList();
  }

  /** Replaces the faces that a point sees, one of which is given, with a cone to their rim. */
  private void addCorner(Vector3D apex, Face seen) {
    List<Face> visible = new ArrayList<>(List.of(seen));
    seen.removed = true;
    List<Face> cone = new ArrayList<>();
    IdentityHashMap<Vector3D, Face> byFirstCorner = new IdentityHashMap<>();
    for (int next = 0; next < visible.size(); next++) {
      Face face = visible.get(next);
      for (int k = 0; k < 3; k++) {
        Face other = face.neighbours[k];
        if (!other.removed && other.height(apex) > 0) {
          other.removed = true;
          visible.add(other);
        } else if (!other.removed) {
          Face side = new Face(face.corners[k], face.corners[(k + 1) % 3], apex);
          side.neighbours[0] = other;
          other.neighbours[Arrays.asList(other.corners).indexOf(side.corners[1])] = side;
          byFirstCorner.put(side.corners[0], side);
          cone.add(side);
        }
      }
    }
    for (Face side : cone) {
      Face following = Objects.requireNonNull(byFirstCorner.get(side.corners[1]));
      side.neighbours[1] = following;
      following.neighbours[2] = side;
    }
    for (Face face : visible) {
      face.outside.remove(apex);
      distribute(face.outside, cone);
      face.outside = List.of();
    }
    faces.addAll(cone);
  }

  private static void distribute(List<Vector3D> points, List<Face> among) {
    for (Vector3D point : points) {
      for (Face face : among) {
        if (face.height(point) > 0) {
          face.outside.add(point);
          break;
        }
      }
    }
  }

  private static Vector3D greatest(List<Vector3D> points, ToDoubleFunction<Vector3D> measure) {
    Vector3D best = points.getFirst();
    double most = Double.NEGATIVE_INFINITY;
    for (Vector3D point : points) {
      double value = measure.applyAsDouble(point);
      if (value > most) {
        most = value;
        best = point;
      }
    }
    return best;
  }
}
