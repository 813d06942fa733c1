package dev.cover.internal.robot;

import java.util.List;
import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * The kinematics of a serial arm. Frame 0 is the base and frame k + 1 is carried by axis k.
 *
 * @param joints the commanded joints, in the order of every configuration
 * @param X_FT the tool in the last frame
 */
public record Robot(
    String name,
    String baseLink,
    String toolLink,
    List<Joint> joints,
    List<Axis> chain,
    AffineTransformMatrix3D X_FT,
    Linkage linkage) {

  public List<String> jointNames() {
    return joints.stream().map(Joint::name).toList();
  }
}
