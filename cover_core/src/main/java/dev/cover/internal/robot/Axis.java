package dev.cover.internal.robot;

import org.apache.commons.geometry.euclidean.threed.AffineTransformMatrix3D;

/**
 * One moving joint of the chain. It carries frame F on the previous frame P, turning about or
 * sliding along F's own z by {@code multiplier * q[joint] + offset}. A reader folds the URDF's axis
 * direction and fixed joints into {@code X_PF}, so F need not be the URDF link's frame.
 *
 * @param X_PF the pose of F when the joint is at zero
 * @param joint the commanded joint that drives it; a mimic joint names its leader
 */
public record Axis(
    AffineTransformMatrix3D X_PF, boolean prismatic, int joint, double multiplier, double offset) {}
