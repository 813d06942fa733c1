/** Describes a roadmap to people and programs: as text, as JSON and as an HTML page. */
@NullMarked
package dev.cover.internal.report;

import org.jspecify.annotations.NullMarked;
