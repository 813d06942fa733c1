/**
 * Plans and proves a pick and place, with bounded work. The arm's motion depends on where the
 * object stands, so nothing is proved ahead of time: a build stores advice, and a search proves
 * whatever it uses.
 *
 * <pre>
 * start ─ connect ─ approach, grasp, lift ─ connect ─ lowering, release, retreat ─ connect ─ goal
 *                   └─────── Pick ──────┘             └───────── Place ────────┘
 * </pre>
 *
 * <ol>
 *   <li>{@link Candidates} offers the stored postures for the object's cell, quickest first.
 *   <li>{@link Pick} drops a grasp whose hand alone is blocked. For another it solves for the
 *       {@link Stance}, and proves the {@link Handover}: the fingers' sweep and two straight {@link
 *       Stretch}es. Each stretch is a {@link Doorway} between the object and the open.
 *   <li>A {@link Connection} joins two doorways, by a way that a {@link Router} finds.
 *   <li>{@link Place} offers the router the nearest stored release whose handover is proved, and
 *       from which a goal can be reached.
 *   <li>Each stage gives a {@link Draft}. Only those of a whole plan get their {@link Timing},
 *       which is the dearest part.
 * </ol>
 *
 * Each stage begins from a state of the workcell, and {@link CycleSearch} puts them together into
 * one object's {@link Step}. A job is a row of steps, each of which begins at the retreat of the
 * last. {@link JobSearch} finds their order, with the advice of the {@link Pattern}. {@link
 * ContactRules} says how near the arm may come to what, and the {@link Prover} bounds the work.
 */
@NullMarked
package dev.cover.internal.cycle;

import org.jspecify.annotations.NullMarked;
