/**
 * The node's two files under {@code ROS_HOME}: what it remembers across a restart, and its record
 * of refusals and stops. Nothing here knows of rcl.
 */
@NullMarked
package dev.cover.internal.ros.memory;

import org.jspecify.annotations.NullMarked;
