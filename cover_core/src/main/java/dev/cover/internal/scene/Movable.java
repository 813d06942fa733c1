package dev.cover.internal.scene;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Part;
import dev.cover.internal.geometry.Patch;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.geometry.Shape;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * An obstacle that stands upright anywhere in its region. A scene's entry with a {@code count} is
 * so many of these, one after another, which differ only in their name and index.
 *
 * @param name such as {@code bottle}, or {@code can[2]} for one of several
 * @param shape a mesh is avoided as its convex hull
 * @param tolerance perception error in metres; the shape is inflated by it
 * @param mass in kg, at its frame's origin; it counts only while the object is carried
 * @param parts its true form within that hull, for the tasks that pick and place; mostly empty
 * @param className its key in the scene
 * @param count of its class; zero if the scene gives none, and a question then gives it one pose
 */
public record Movable(
    String name,
    Shape shape,
    Region region,
    double tolerance,
    double mass,
    List<Part> parts,
    String className,
    int index,
    int count) {

  /** One that has no like, and no parts. */
  public Movable(String name, Shape shape, Region region, double tolerance, double mass) {
    this(name, shape, region, tolerance, mass, List.of(), name, 0, 0);
  }

  /** The same, for an obstacle that is never carried. */
  public Movable(String name, Shape shape, Region region, double tolerance) {
    this(name, shape, region, tolerance, 0);
  }

  /** Those that this entry of a scene stands for, if it has a true form and a count. */
  public List<Movable> instances(List<Part> form, int many) {
    return IntStream.range(0, Math.max(1, many))
        .mapToObj(
            i ->
                new Movable(
                    many == 0 ? className : className + "[" + i + "]",
                    shape,
                    region,
                    tolerance,
                    mass,
                    form,
                    className,
                    i,
                    many))
        .toList();
  }

  public boolean isCounted() {
    return count > 0;
  }

  /**
   * Whether its region is smaller than itself, as a door's is. Its absence is then unlike any of
   * its poses, so a build must prepare for that too.
   */
  public boolean comesAndGoes() {
    Convex solid = solidAt(new double[] {0, 0, 0, region.yaw().middle()});
    double[] high = new double[3];
    double[] low = new double[3];
    for (int c = 0; c < 3; c++) {
      double[] axis = new double[3];
      axis[c] = 1;
      solid.support(axis[0], axis[1], axis[2], high);
      solid.support(-axis[0], -axis[1], -axis[2], low);
      if (region.range(c).width() >= high[c] - low[c] + 2 * solid.rounding()) {
        return false;
      }
    }
    return true;
  }

  /** Whether it looks the same at every yaw. */
  public boolean isRound() {
    return shape instanceof Shape.Sphere || shape instanceof Shape.Cylinder;
  }

  /** Its hull at x, y, z and yaw, at its own size. */
  public Convex solidAt(double[] xyzYaw) {
    return Convex.of(shape, Poses.upright(xyzYaw));
  }

  /** Its true form there, or its hull if it has no parts. */
  public List<Patch> patchesAt(double[] xyzYaw) {
    if (parts.isEmpty()) {
      return List.of(Patch.of(solidAt(xyzYaw)));
    }
    AffineTransformMatrix3D X_WO = Poses.upright(xyzYaw);
    return parts.stream()
        .map(part -> Patch.ofMoving(part.shape(), X_WO.multiply(part.X_BS())))
        .toList();
  }

  /** Its parts, or else its one shape. */
  public List<Part> form() {
    return parts.isEmpty() ? List.of(new Part(shape, Poses.IDENTITY)) : parts;
  }

  /** That form as bodies that stand still in its own frame. */
  List<FixedBody> asFixed() {
    return form().stream()
        .map(part -> new FixedBody(name, part.shape(), part.X_BS(), List.of()))
        .toList();
  }
}
