/**
 * Reads a robot's description: its URDF or xacro, its SRDF, its meshes and its limits. {@link
 * RobotModel} joins them, and makes the model that every proof is about.
 */
@NullMarked
package dev.cover.internal.description;

import org.jspecify.annotations.NullMarked;
