/** The paper's Algorithm 1: adds paths for the arrangements that are not yet covered. */
@NullMarked
package dev.cover.internal.builder.growth;

import org.jspecify.annotations.NullMarked;
