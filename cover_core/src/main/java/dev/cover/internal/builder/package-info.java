/**
 * Builds a roadmap for a scene. {@link RoadmapBuilder} runs these stages for each task, and each
 * has a package below this one:
 *
 * <ol>
 *   <li>{@code setup} draws a sample of arrangements, and {@code endpoints} solves the tool poses.
 *   <li>{@code given} takes in any paths that were made elsewhere.
 *   <li>{@code growth} is the paper's Algorithm 1: it adds paths to the {@code graph} until enough
 *       of the sample is covered.
 *   <li>{@code optimization} adds quicker paths, and drops needless ones.
 *   <li>{@code proof} is Algorithm 2 in its proved form: it builds the trees that are stored, and
 *       measures them.
 * </ol>
 *
 * <p>A path is proved against the fixed bodies and the arm itself when it is made. What the earlier
 * stages believe about movable obstacles is only an estimate, which the last stage never takes as
 * proof. The query that reads the result is {@code dev.cover.internal.query.Query}.
 */
@NullMarked
package dev.cover.internal.builder;

import org.jspecify.annotations.NullMarked;
