/** Builds the trees that are stored, and proves what the paths cover. */
@NullMarked
package dev.cover.internal.builder.proof;

import org.jspecify.annotations.NullMarked;
