/**
 * Describes a roadmap to people and programs: as text, as JSON and as an HTML page.
 *
 * <p>The {@link Page} is one file that needs no network. It carries the roadmap's own trees ({@link
 * PageTree}), so that it answers as a lookup does while an obstacle is dragged. {@link
 * CoverageLosses} samples arrangements to rank what costs coverage; that ranking is an estimate,
 * where the figures beside it are proved.
 */
@NullMarked
package dev.cover.internal.report;

import org.jspecify.annotations.NullMarked;
