package dev.cover.ros.execution;

import dev.cover.internal.motion.Trajectory;
import java.util.List;

/**
 * A trajectory as it goes to the controller.
 *
 * @param stamp ROS time in nanoseconds. A brake shares the time base of the motion that it replaces
 * @param leadIn seconds from the stamp to the first point, in which the controller glides to it
 */
public record Command(List<String> jointNames, Trajectory trajectory, long stamp, double leadIn) {}
