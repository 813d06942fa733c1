/**
 * The ROS 2 node: joins topics, services and parameters to the plain classes that do the work.
 *
 * <p>{@link CoverNode} wires five event loops, so that none waits for another's work: the inputs
 * with the watch over a motion, each plan service, the actions, and the parameters with all that is
 * slow. {@link Inputs} feeds {@code perception}. {@link PlanService} and {@link ActionGoal} turn a
 * message into a request for {@code execution}, which reaches the arm through {@link
 * RosController}. The rules for moving an arm are not here, so they can be tested without DDS.
 */
@NullMarked
package dev.cover.internal.ros.node;

import org.jspecify.annotations.NullMarked;
