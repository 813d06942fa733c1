package dev.cover.internal.scene;

import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/** A start or goal as the scene gives it. */
public sealed interface NamedPose {
  String name();

  /** Where it is written, such as {@code cell.yaml:12}, for messages. */
  String origin();

  /** A configuration within the joint limits. */
  record Joints(String name, String origin, double[] q) implements NamedPose {}

  /** A pose of the tool, for inverse kinematics. */
  record Tool(String name, String origin, AffineTransformMatrix3D X_WT) implements NamedPose {}
}
