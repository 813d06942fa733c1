/** Checks paths and graphs that were made elsewhere, and chooses paths from them. */
@NullMarked
package dev.cover.internal.builder.given;

import org.jspecify.annotations.NullMarked;
