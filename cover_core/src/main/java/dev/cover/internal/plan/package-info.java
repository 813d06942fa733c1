/**
 * What every answer is: a {@link Plan}, which takes the workcell from one {@link WorkcellState} to
 * another.
 *
 * <pre>
 * a plain task:      move
 * a pick and place:  reach ── grasp ── carry ── release ── return
 * </pre>
 *
 * Each {@link Segment} is a {@link Move} of the arm or a {@link Grip} of the fingers. It carries
 * the state for which it was proved, and the {@link Contacts} that it allows. A plan says nothing
 * of any other state. So whoever runs one gives the {@link Guard} the state as it is now believed,
 * and the guard proves whatever differs.
 */
@NullMarked
package dev.cover.internal.plan;

import org.jspecify.annotations.NullMarked;
