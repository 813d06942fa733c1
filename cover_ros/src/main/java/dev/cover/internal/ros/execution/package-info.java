/**
 * Serves requests and runs one plan at a time. Nothing here knows of rcl, and time comes from
 * clocks that a test can turn.
 *
 * <pre>
 * request ──► Dispatcher ──► Course ──► ArmOwner ──► PlanExecution ──► MoveExecution, GripExecution
 *                 ▲                      │    │            │
 *                 └─────── Trail ◄───────┘  Belief ◄── PlanWatch
 * </pre>
 *
 * The {@code Dispatcher} gives each request a {@code Ticket}, which plans for it. The {@code
 * ArmOwner} holds the one {@code Belief} about the workcell, and the {@code Trail} along which a
 * client can go on or back. At every step the {@code PlanWatch} gives that belief to the guard,
 * which proves the whole rest of the plan for it.
 *
 * <p>One promise shapes a motion: never a jump, always a stop. A controller plays whatever it is
 * sent, however far that is from the arm, and any message may be late or lost. So the node sends
 * only three kinds of command, and believes none of them until it has seen the effect:
 *
 * <ol>
 *   <li>A <em>motion</em> begins when it arrives, with a glide from wherever the arm then is.
 *   <li>A <em>brake</em> ({@link dev.cover.internal.ros.execution.Braking}) is sent only from a
 *       fresh sighting of the controller on the path. It begins with the very place and stamp of
 *       that sighting.
 *   <li>A <em>hold</em> ({@link dev.cover.internal.ros.execution.Freeze}) keeps the arm wherever
 *       the controller itself measures it. It is right whenever it arrives and whatever the node
 *       believes, so it is what every doubt falls back on.
 * </ol>
 *
 * <p>{@link dev.cover.internal.ros.execution.MoveExecution} has the states of a motion. The
 * <em>place</em> is a time on the motion's trajectory, and the <em>reference</em> is the position
 * that the controller is commanding.
 */
@NullMarked
package dev.cover.internal.ros.execution;

import org.jspecify.annotations.NullMarked;
