/**
 * Runs a whole pick and place: three motions, with the gripper between them.
 *
 * <pre>
 * reach ── grasp ── carry ── release ── return
 * </pre>
 *
 * The cycle is proved before the arm moves, and each motion is watched and stopped like any other.
 * {@link dev.cover.internal.ros.pickplace.CycleState} remembers where on this line the arm is. To
 * go on is to run to the right from there, and to put the object back is to run to the left.
 * Nothing here knows of rcl.
 */
@NullMarked
package dev.cover.internal.ros.pickplace;

import org.jspecify.annotations.NullMarked;
