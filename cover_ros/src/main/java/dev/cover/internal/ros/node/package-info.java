/** The ROS 2 node: joins topics, services and parameters to the plain classes that do the work. */
@NullMarked
package dev.cover.internal.ros.node;

import org.jspecify.annotations.NullMarked;
