package dev.cover.internal.geometry;

/** A solid in its own frame. The primitives are centred on the origin. */
public sealed interface Shape {
  /** A ball. */
  record Sphere(double radius) implements Shape {}

  /** A cylinder whose axis is z. */
  record Cylinder(double radius, double height) implements Shape {}

  /** A box, by its full side lengths. */
  record Box(double x, double y, double z) implements Shape {}

  /**
   * A triangle mesh, already scaled to metres.
   *
   * @param vertices x, y, z of each vertex
   * @param triangles three vertex numbers for each face
   * @param convex whether the solid equals the convex hull of its vertices
   */
  record Mesh(double[] vertices, int[] triangles, boolean convex) implements Shape {}
}
