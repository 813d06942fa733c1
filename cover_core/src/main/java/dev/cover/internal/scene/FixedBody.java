package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Shape;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A body that never moves. A concave mesh keeps its true shape.
 *
 * @param touches links that may touch it
 */
public record FixedBody(
    String name, Shape shape, AffineTransformMatrix3D X_WS, List<String> touches) {
  public boolean isConcave() {
    return shape instanceof Shape.Mesh mesh && !mesh.convex();
  }

  /** The body in the base frame: itself if it is convex, and otherwise its triangles. */
  public List<Convex> cores() {
    if (!(shape instanceof Shape.Mesh mesh) || mesh.convex()) {
      return List.of(Convex.of(shape, X_WS));
    }
    double[] pose = X_WS.toArray();
    List<Convex> triangles = new ArrayList<>();
    double[] corners = new double[9];
    for (int first = 0; first < mesh.triangles().length; first += 3) {
      for (int k = 0; k < 3; k++) {
        System.arraycopy(mesh.vertices(), 3 * mesh.triangles()[first + k], corners, 3 * k, 3);
      }
      triangles.add(Convex.hull(corners, pose));
    }
    return triangles;
  }
}
