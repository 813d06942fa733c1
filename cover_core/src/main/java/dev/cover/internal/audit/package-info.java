/**
 * Checks a roadmap's answers by brute force, as evidence beside the proof.
 *
 * <p>A fault in code that the builder and its checker both used would go unseen. So the kinematics,
 * splines, torques and distances here are the audit's own: it reads the data records and asks the
 * lookup, and shares no code with what made the proofs. Uniform arrangements test the coverage. An
 * unsound leaf would err only in a thin sliver, so {@link BoundarySampler} also puts obstacles
 * right beside the leaves' faces and cuts. A pick and place is made anew for each question, so
 * {@link CycleAuditor} has {@link CycleReplay} check each one whole. No constant here is part of
 * the proof.
 */
@NullMarked
package dev.cover.internal.audit;

import org.jspecify.annotations.NullMarked;
