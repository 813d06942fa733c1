package dev.cover.internal.geometry;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/** Gathers triangles into a mesh, joining the corners that they share. */
final class MeshBuilder {
  /** Comparable, so that lookups stay quick where a regular grid's hash codes collide. */
  private record Corner(double x, double y, double z) implements Comparable<Corner> {
    private static final Comparator<Corner> ORDER =
        Comparator.comparingDouble(Corner::x)
            .thenComparingDouble(Corner::y)
            .thenComparingDouble(Corner::z);

    @Override
    public int compareTo(Corner other) {
      return ORDER.compare(this, other);
    }
  }

  private final Map<Corner, Integer> numbers = new HashMap<>();
  private final DoubleStream.Builder vertices = DoubleStream.builder();
  private final IntStream.Builder triangles = IntStream.builder();
  private int count;

  void add(Vector3D a, Vector3D b, Vector3D c) {
    triangles.add(number(a)).add(number(b)).add(number(c));
    count++;
  }

  int triangleCount() {
    return count;
  }

  /** Ends the builder's use. */
  Shape.Mesh build(boolean convex) {
    return new Shape.Mesh(vertices.build().toArray(), triangles.build().toArray(), convex);
  }

  private int number(Vector3D point) {
    // Adding zero turns -0 into 0.
    Corner corner = new Corner(point.getX() + 0.0, point.getY() + 0.0, point.getZ() + 0.0);
    Integer known = numbers.putIfAbsent(corner, numbers.size());
    if (known != null) {
      return known;
    }
    vertices.add(corner.x()).add(corner.y()).add(corner.z());
    return numbers.size() - 1;
  }
}
