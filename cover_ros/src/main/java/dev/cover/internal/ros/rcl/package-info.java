/**
 * A small binding of ROS 2's C client library, shaped like rcljava. All native calls are here.
 *
 * <p>The layouts of rcl's structures come from the installed headers, and those of messages from
 * introspection. Types are named as ROS tools name them, such as {@code
 * sensor_msgs/msg/JointState}. Callbacks run on the thread of their {@link
 * dev.cover.internal.ros.rcl.EventLoop}, and a message that they are given is valid only until they
 * return.
 */
@NullMarked
package dev.cover.internal.ros.rcl;

import org.jspecify.annotations.NullMarked;
