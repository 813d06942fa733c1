/** ROS 2 parameters: their declarations, the six services and {@code /parameter_events}. */
@NullMarked
package dev.cover.internal.ros.parameters;

import org.jspecify.annotations.NullMarked;
