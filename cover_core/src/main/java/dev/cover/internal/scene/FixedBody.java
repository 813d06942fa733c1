package dev.cover.internal.scene;

import dev.cover.internal.geometry.Shape;
import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A body that never moves. A concave mesh keeps its true shape.
 *
 * @param touches links that may touch it
 */
public record FixedBody(
    String name, Shape shape, AffineTransformMatrix3D X_WS, List<String> touches) {}
