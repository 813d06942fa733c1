package dev.cover.internal.scene;

import dev.cover.internal.geometry.Shape;

/**
 * An obstacle that stands upright anywhere in its region. A mesh is avoided as its convex hull.
 *
 * @param tolerance perception error in metres; the shape is inflated by it
 */
public record Movable(String name, Shape shape, Region region, double tolerance) {}
