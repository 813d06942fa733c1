package dev.cover.internal.geometry;

import dev.cover.internal.text.InputLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Cuts the faces of mesh files into triangles. */
final class Polygons {
  private Polygons() {}

  /** Adds a face. A concave one is cut ear by ear, so that its notch stays open. */
  static void addTo(MeshBuilder mesh, List<Vector3D> face, String file) {
    List<Vector3D> left = face;
    if (face.size() > 3) {
      Vector3D normal = normalOf(face);
      if (IntStream.range(0, face.size()).anyMatch(i -> turn(face, i, normal) < 0)) {
        InputLimits.CONCAVE_CORNERS.check(face.size(), file);
        left = withoutEars(mesh, face, normal);
      }
    }
    // A fan covers any polygon, if more than that where the polygon crosses itself.
    for (int i = 2; i < left.size(); i++) {
      mesh.add(left.getFirst(), left.get(i - 1), left.get(i));
    }
  }

  private static List<Vector3D> withoutEars(
      MeshBuilder mesh, List<Vector3D> face, Vector3D normal) {
    List<Vector3D> left = new ArrayList<>(face);
    int tip = 0;
    int failures = 0;
    while (left.size() > 3 && failures < left.size()) {
      tip = (tip + 1) % left.size();
      if (isEar(left, tip, normal)) {
        mesh.add(corner(left, tip - 1), left.get(tip), corner(left, tip + 1));
        left.remove(tip);
        failures = 0;
      } else {
        failures++;
      }
    }
    return left;
  }

  private static boolean isEar(List<Vector3D> face, int tip, Vector3D normal) {
    List<Vector3D> ear = List.of(corner(face, tip - 1), face.get(tip), corner(face, tip + 1));
    return turn(face, tip, normal) >= 0
        && face.stream().noneMatch(point -> holds(ear, point, normal) && !ear.contains(point));
  }

  private static boolean holds(List<Vector3D> triangle, Vector3D point, Vector3D normal) {
    for (int i = 0; i < 3; i++) {
      if (turn(triangle.get(i), corner(triangle, i + 1), point, normal) < 0) {
        return false;
      }
    }
    return true;
  }

  private static double turn(List<Vector3D> face, int at, Vector3D normal) {
    return turn(corner(face, at - 1), face.get(at), corner(face, at + 1), normal);
  }

  private static double turn(Vector3D a, Vector3D b, Vector3D c, Vector3D normal) {
    return a.vectorTo(b).cross(b.vectorTo(c)).dot(normal);
  }

  private static Vector3D normalOf(List<Vector3D> face) {
    Vector3D sum = Vector3D.ZERO;
    for (int i = 0; i < face.size(); i++) {
      sum = sum.add(face.get(i).cross(corner(face, i + 1)));
    }
    return sum;
  }

  private static Vector3D corner(List<Vector3D> face, int index) {
    return face.get(Math.floorMod(index, face.size()));
  }
}
