/** The ROS 2 node, and the entry point of the shipped jar. */
@NullMarked
package dev.cover.internal.ros;

import org.jspecify.annotations.NullMarked;
