/**
 * What the node asks of a gripper, and what it hears back. A position is that of one finger, as in
 * the scene. Nothing here knows of rcl.
 */
@NullMarked
package dev.cover.internal.ros.gripper;

import org.jspecify.annotations.NullMarked;
