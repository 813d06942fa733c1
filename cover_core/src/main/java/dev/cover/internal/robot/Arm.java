package dev.cover.internal.robot;

import dev.cover.internal.geometry.Shape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A robot's shapes and masses during one task: fingers at their opening, and the held object.
 *
 * @param pairs the parts that must keep apart
 * @param fingers the position of each joint off the chain, by name
 * @param dynamics empty if the arm's masses are unknown
 */
public record Arm(
    Robot robot,
    List<Part> parts,
    List<Pair> pairs,
    Map<String, Double> fingers,
    Optional<ArmDynamics> dynamics) {

  /** An arm whose masses are unknown, or do not matter because nothing is timed for it. */
  public Arm(Robot robot, List<Part> parts, List<Pair> pairs, Map<String, Double> fingers) {
    this(robot, parts, pairs, fingers, Optional.empty());
  }

  /** The controller that its motions are timed for, if the scene names one. */
  public Optional<PdController> controller() {
    return dynamics.flatMap(ArmDynamics::controller);
  }

  /** The same arm with another load, if its masses are known. */
  public Arm with(ArmDynamics.Load load) {
    return new Arm(robot, parts, pairs, fingers, dynamics.map(known -> known.with(load)));
  }

  /**
   * A convex solid fixed to a frame of the chain. A mesh counts as its convex hull.
   *
   * @param link the URDF link that it belongs to, or {@link #HELD}
   */
  public record Part(String link, int frame, AffineTransformMatrix3D X_FS, Shape shape) {
    public static final String HELD = "the held object";
  }

  /** Two parts by number, on different frames, and their least gap in metres. */
  public record Pair(int first, int second, double clearance) {}
}
