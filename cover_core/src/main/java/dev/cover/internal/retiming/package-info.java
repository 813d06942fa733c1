/**
 * Changes when a trajectory is where, and never where it goes. A path's certificate speaks only of
 * its curve, so the curve may be played at any rate: slowed for the arm's mass ({@link
 * dev.cover.internal.retiming.Retimer}), brought to a stop ({@link
 * dev.cover.internal.retiming.Brake}), or taken up again ({@link
 * dev.cover.internal.retiming.Ramps}).
 *
 * <p>Each of those searches for a {@code TimeWarp}, with whatever estimates serve, and trusts none
 * of them. What it sends is checked afterwards:
 *
 * <ul>
 *   <li>That the controller's quintics stay on the curve is proved, by {@code WarpedTrajectory}.
 *   <li>The limits of position, velocity, acceleration and jerk are proved, by {@code
 *       LimitChecker}.
 *   <li>The limits of torque and torque rate are sampled, with a reserve, by {@code TorqueCheck}.
 *   <li>The arm's deviation is predicted, with a reserve, by {@code Tracking}.
 * </ul>
 */
@NullMarked
package dev.cover.internal.retiming;

import org.jspecify.annotations.NullMarked;
