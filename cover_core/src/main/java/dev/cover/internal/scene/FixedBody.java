package dev.cover.internal.scene;

import dev.cover.internal.description.RobotModel;
import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Shape;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A body that never moves. A concave mesh keeps its true shape.
 *
 * @param touches links that may touch it
 * @param isLink whether it is scenery of the URDF, named after its link
 */
public record FixedBody(
    String name, Shape shape, AffineTransformMatrix3D X_WS, List<String> touches, boolean isLink) {
  /** One of a scene's own bodies. */
  public FixedBody(String name, Shape shape, AffineTransformMatrix3D X_WS, List<String> touches) {
    this(name, shape, X_WS, touches, false);
  }

  /** The scenery of a robot's URDF, with each body named after its link. */
  public static List<FixedBody> sceneryOf(RobotModel model, double opening, double clearance) {
    return model.scenery(opening, clearance).stream()
        .map(one -> new FixedBody(one.link(), one.shape(), one.X_WS(), one.touches(), true))
        .toList();
  }

  public boolean isConcave() {
    return shape instanceof Shape.Mesh mesh && !mesh.convex();
  }

  /** The body in the base frame: itself if it is convex, and otherwise its triangles. */
  public List<Convex> cores() {
    return Convex.piecesOf(shape, X_WS);
  }
}
