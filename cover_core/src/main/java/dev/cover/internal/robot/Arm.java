package dev.cover.internal.robot;

import dev.cover.internal.geometry.Shape;
import java.util.List;
import java.util.Map;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * A robot's collision geometry during one task: fingers at their opening, and the held object.
 *
 * @param pairs the parts that must keep apart
 * @param fingers the position of each joint off the chain, by name
 */
public record Arm(Robot robot, List<Part> parts, List<Pair> pairs, Map<String, Double> fingers) {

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
