/**
 * Checks paths and graphs that were made elsewhere, and chooses paths from them.
 *
 * <p>Nothing given is trusted: {@link GivenGraph} checks its edges as our own are checked. A graph
 * may hold far more paths than a signature has bits for, so {@link GivenPathSelector} picks a
 * limited number. The coverage that is proved is that of the chosen paths.
 */
@NullMarked
package dev.cover.internal.builder.given;

import org.jspecify.annotations.NullMarked;
