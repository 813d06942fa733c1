/** Builds a roadmap for a scene: the paper's Algorithms 1 and 2. */
@NullMarked
package dev.cover.internal.builder;

import org.jspecify.annotations.NullMarked;
