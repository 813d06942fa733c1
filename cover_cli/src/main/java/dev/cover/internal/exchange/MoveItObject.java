package dev.cover.internal.exchange;

import dev.cover.internal.geometry.Shape;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A collision object of a MoveIt scene.
 *
 * @param place where it is written, for messages
 */
record MoveItObject(String id, String place, List<PosedShape> parts) {

  /** A shape, and its pose in a frame A that the context gives. */
  record PosedShape(Shape shape, AffineTransformMatrix3D X_AS) {
    PosedShape moved(AffineTransformMatrix3D X_BA) {
      return new PosedShape(shape, X_BA.multiply(X_AS));
    }
  }

  /** The same object in another frame B. */
  MoveItObject moved(AffineTransformMatrix3D X_BA) {
    return new MoveItObject(id, place, parts.stream().map(part -> part.moved(X_BA)).toList());
  }
}
