/** A finished roadmap: its contents, its file and the lookup. Nothing here needs the builder. */
@NullMarked
package dev.cover.internal.roadmap;

import org.jspecify.annotations.NullMarked;
