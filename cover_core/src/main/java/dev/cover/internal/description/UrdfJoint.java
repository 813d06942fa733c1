package dev.cover.internal.description;

import dev.cover.BadInputException;
import dev.cover.internal.geometry.Poses;
import dev.cover.internal.text.Element;
import dev.cover.internal.text.Numbers;
import dev.cover.internal.text.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

/**
 * A joint as the URDF gives it. P is the parent link's frame and C the child's.
 *
 * @param X_PC at position zero
 * @param X_CF a frame whose z is the joint's axis
 * @param velocity infinite if the URDF gives none
 * @param effort likewise
 */
record UrdfJoint(
    Element source,
    String name,
    String type,
    String parent,
    String child,
    AffineTransformMatrix3D X_PC,
    AffineTransformMatrix3D X_CF,
    double lower,
    double upper,
    double velocity,
    double effort,
    Optional<Mimic> mimic) {

  private static final List<String> TYPES = List.of("fixed", "revolute", "continuous", "prismatic");

  /**
   * A limit on input: a joint further than this from its parent, in metres, can only be a mistake.
   */
  private static final double FARTHEST = 100;

  /** A limit on input: wider joint limits, which stand for "none", are narrowed to this. */
  private static final double WIDEST_RANGE = 1000;

  /** A position that follows another joint's. */
  record Mimic(String leader, double multiplier, double offset) {
    double at(double leaderPosition) {
      return multiplier * leaderPosition + offset;
    }
  }

  static UrdfJoint of(Element joint, UnaryOperator<String> rename) {
    String type = joint.attribute("type");
    if (!TYPES.contains(type)) {
      throw joint.error(
          "the type " + Text.quote(type) + " is not read; use " + String.join(", ", TYPES));
    }
    boolean fixed = type.equals("fixed");
    // The planner needs a finite range, so an endless joint gets a turn each way.
    double lower = -2 * Math.PI;
    double upper = 2 * Math.PI;
    if (!fixed && !type.equals("continuous")) {
      Element limit = joint.get("limit");
      lower = Math.max(limit.number("lower", 0), -WIDEST_RANGE);
      upper = Math.min(limit.number("upper", 0), WIDEST_RANGE);
      if (lower > upper) {
        throw limit.error(
            "lower " + Numbers.show(lower) + " is above upper " + Numbers.show(upper));
      }
    }
    double velocity = joint.find("limit").map(limit -> limit.number("velocity", 0)).orElse(0.0);
    double effort = joint.find("limit").map(limit -> limit.number("effort", 0)).orElse(0.0);
    return new UrdfJoint(
        joint,
        rename.apply(joint.attribute("name")),
        type,
        rename.apply(joint.get("parent").attribute("link")),
        rename.apply(joint.get("child").attribute("link")),
        originOf(joint),
        fixed ? Poses.IDENTITY : alongAxis(joint),
        lower,
        upper,
        velocity > 0 ? velocity : Double.POSITIVE_INFINITY,
        effort > 0 ? effort : Double.POSITIVE_INFINITY,
        joint.find("mimic").filter(mimic -> !fixed).map(mimic -> mimicOf(mimic, rename)));
  }

  /** The pose in an element's {@code origin}. */
  static AffineTransformMatrix3D originOf(Element parent) {
    Element origin = parent.find("origin").orElse(null);
    if (origin == null) {
      return Poses.IDENTITY;
    }
    double[] xyz = origin.triple("xyz", 0);
    double[] rpy = origin.triple("rpy", 0);
    if (Vector3D.of(xyz).norm() > FARTHEST) {
      throw origin.error(
          "xyz " + Text.quote(origin.attribute("xyz")) + " looks like millimetres; use metres");
    }
    return Poses.fromXyzRpy(xyz[0], xyz[1], xyz[2], rpy[0], rpy[1], rpy[2]);
  }

  boolean moves() {
    return !type.equals("fixed");
  }

  boolean isPrismatic() {
    return type.equals("prismatic");
  }

  /** The child's pose in the parent's frame. */
  AffineTransformMatrix3D X_PC(double position) {
    if (!moves()) {
      return X_PC;
    }
    AffineTransformMatrix3D motion =
        Poses.fromXyzRpy(0, 0, isPrismatic() ? position : 0, 0, 0, isPrismatic() ? 0 : position);
    return X_PC.multiply(X_CF).multiply(motion).multiply(X_CF.inverse());
  }

  BadInputException error(String problem) {
    return source.error(Text.quote(name) + " " + problem);
  }

  private static Mimic mimicOf(Element mimic, UnaryOperator<String> rename) {
    return new Mimic(
        rename.apply(mimic.attribute("joint")),
        mimic.number("multiplier", 1),
        mimic.number("offset", 0));
  }

  private static AffineTransformMatrix3D alongAxis(Element joint) {
    Vector3D z =
        joint
            .find("axis")
            .map(axis -> Vector3D.of(axis.triple("xyz")))
            .orElse(Vector3D.Unit.PLUS_X)
            .normalizeOrNull();
    if (z == null) {
      throw joint.get("axis").error("has no direction");
    }
    Vector3D across = Math.abs(z.getX()) < 0.9 ? Vector3D.Unit.PLUS_X : Vector3D.Unit.PLUS_Y;
    Vector3D x = across.reject(z).normalize();
    return AffineTransformMatrix3D.fromColumnVectors(x, z.cross(x), z);
  }
}
