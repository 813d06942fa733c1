/**
 * What the node has heard: obstacle poses, transforms and joint states, each with its age. Times
 * are ROS time in nanoseconds. W is the robot's base frame. Nothing here knows of rcl.
 */
@NullMarked
package dev.cover.internal.ros.perception;

import org.jspecify.annotations.NullMarked;
