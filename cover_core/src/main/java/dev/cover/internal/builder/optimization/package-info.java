/**
 * Adds quicker paths to a roadmap that has grown, and drops the needless ones.
 *
 * <p>Growth favours wide detours, because they cover the most. A lookup takes the quickest free
 * path, so {@link FastPathSearch} plans close around common arrangements and keeps what lowers the
 * mean duration. {@link PathPruner} then removes paths that add neither coverage nor speed, since
 * each costs a bit in every signature. The paper has neither step.
 */
@NullMarked
package dev.cover.internal.builder.optimization;

import org.jspecify.annotations.NullMarked;
