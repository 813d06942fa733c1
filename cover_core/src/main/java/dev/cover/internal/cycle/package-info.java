/** Plans and proves a pick-and-place cycle with bounded work. See docs/pick-and-place.md. */
@NullMarked
package dev.cover.internal.cycle;

import org.jspecify.annotations.NullMarked;
