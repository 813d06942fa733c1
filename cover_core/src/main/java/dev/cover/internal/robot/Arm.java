package dev.cover.internal.robot;

import dev.cover.internal.geometry.Convex;
import dev.cover.internal.geometry.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;
import org.apache.commons.geometry.euclidean.threed.Vector3D;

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
   * @param swelling metres by which the solid is larger than its shape, in every direction
   * @param isScenery whether it is a base that obstacles and fixed bodies may touch, so that it
   *     matters only in {@link Arm#pairs}
   */
  public record Part(
      String link,
      int frame,
      AffineTransformMatrix3D X_FS,
      Shape shape,
      double swelling,
      boolean isScenery) {
    public static final String HELD = "the held object";

    public Part(
        String link, int frame, AffineTransformMatrix3D X_FS, Shape shape, double swelling) {
      this(link, frame, X_FS, shape, swelling, false);
    }

    public Part(String link, int frame, AffineTransformMatrix3D X_FS, Shape shape) {
      this(link, frame, X_FS, shape, 0);
    }

    public boolean isHeld() {
      return link.equals(HELD);
    }

    /** The solid in its frame of the chain. */
    public Convex solid() {
      return Convex.of(shape, X_FS).swollen(swelling);
    }
  }

  /** Two parts by number, on different frames, and their least gap in metres. */
  public record Pair(int first, int second, double clearance) {}

  /** The object in the hand, which is the last part if there is one. */
  public Optional<Part> held() {
    return parts.isEmpty() || !parts.getLast().isHeld()
        ? Optional.empty()
        : Optional.of(parts.getLast());
  }

  /** Whether a part is rigid with the tool. */
  public boolean isOnTool(Part part) {
    return part.frame() == robot.chain().size();
  }

  /** The same arm with other solids, which correspond to its own one by one. */
  public Arm withParts(List<Part> others) {
    return new Arm(robot, List.copyOf(others), pairs, fingers, dynamics);
  }

  /** The same arm with its held object at another pose in the tool's frame, and swollen. */
  public Arm withHeldAt(AffineTransformMatrix3D X_TS, double swelling) {
    Part held = held().orElseThrow();
    List<Part> others = new ArrayList<>(parts);
    others.set(
        parts.size() - 1,
        new Part(held.link(), held.frame(), robot.X_FT().multiply(X_TS), held.shape(), swelling));
    return withParts(others)
        .with(
            new ArmDynamics.Load(
                dynamics.map(known -> known.load().mass()).orElse(0.0), X_TS.apply(Vector3D.ZERO)));
  }

  /** The same arm, for checks against other bodies alone. */
  public Arm withoutPairs() {
    return new Arm(robot, parts, List.of(), fingers, dynamics);
  }
}
